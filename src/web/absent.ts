// In the browser's builds this stands in for what needs a folder or MPI, neither of which a browser has.
function absent(): never {
  throw new Error("This needs Node.");
}

export { absent as asOnePart, absent as createRecorders, absent as distribute, absent as onlyPart };
