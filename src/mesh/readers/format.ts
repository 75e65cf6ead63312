// Telling mesh formats apart by their content.
import { decodeText } from "../../case/text.ts";
import { refusal } from "../wording.ts";
import { Scanner } from "./scanner.ts";
import { isBinaryStl } from "./stl.ts";

const SIGNATURES = {
  stl: /^solid\b/i,
  step: /^ISO-10303-21/,
  netcdf: /^CDF[^ -~]/,
  hdf5: /^.HDF\r\n/,
  vtk: /^# vtk DataFile/i,
  "vtk-xml": /^(?=<).*?<VTKFile\b/s,
  xdmf: /^(?=<).*?<Xdmf\b/s,
  dolfin: /^(?=<).*?<dolfin\b/s,
  fluent: /^\(\d+[\s("]/,
  unv: /^-1[ \t]*[\r\n]\s*\d+[ \t]*[\r\n]/,
  su2: /^(NDIME|NZONE) *=/m,
};

export type Format = "gmsh" | "medit" | "freefem2" | "freefem3" | "node" | "ele" | "geo" | keyof typeof SIGNATURES;

const SAMPLE_BYTES = 32_768;
/** The longest text that a JavaScript string can surely hold. */
const LONGEST_UTF16 = 1_000_000_000;
const SUPPORTED =
  "STL, STEP, Gmsh, VTK, XDMF, DOLFIN XML, Exodus, Fluent, UNV, SU2, Medit, FreeFEM, Triangle and TetGen";
const GEO_STATEMENT =
  /^[ \t]{0,40}((Point|Line|Circle|Rectangle|Box|Disk|SetFactory)\s*\(|(Include|Merge)\s*"|DefineConstant\s*\[)/m;
const FOREIGN: [RegExp, string][] = [
  [/^\$NOD\s/, "is in Gmsh's format 1. Save it in format 4.1 or 2.2"],
  [/^version https:\/\/git-lfs/, "is a Git LFS pointer, not the mesh. Run git lfs pull"],
  [/^(MFEM|\*(Heading|Node))/i, "is in a format that is not read. Convert it with: meshio convert FILE mesh.vtu"],
  [
    /^(.{0,2000}FoamFile|.{4}ADF Database)/s,
    "is in OpenFOAM's format or in CGNS, which are not read. Export it as Fluent or VTU",
  ],
  [/^ply\s|\nv( +[-+.\de]+){3}/, "is a surface in a format that is not read. Save it as STL"],
  [/^<(!doctype|html)/i, "is a web page, not a mesh. Download the raw file"],
];

function startsWith(bytes: Uint8Array, ...start: number[]): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);

/** A scanner over the file as UTF-8 or a single-byte encoding, without a byte-order mark. */
export function openScanner(bytes: Uint8Array, file: string): Scanner {
  const refuse = (message: string): never => {
    throw refusal({ file, message });
  };
  if (isBinaryStl(bytes, file)) return Object.assign(new Scanner(bytes, file), { binary: true });
  if (isGzip(bytes) || startsWith(bytes, 0x50, 0x4b, 3, 4)) refuse("the file is a compressed archive. Unpack it first");
  if (startsWith(bytes, 1, 0, 0, 0) || startsWith(bytes, 0, 0, 0, 1))
    refuse("the file is binary Medit (.meshb). Save it as text (.mesh)");
  const isUtf16 = startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff) || bytes[0] === 0 || bytes[1] === 0;
  if (isUtf16 && bytes.length > LONGEST_UTF16) refuse("the file is too large to read as UTF-16. Save it as UTF-8");
  if (isUtf16) return new Scanner(new TextEncoder().encode(decodeText(bytes)), file);
  // A plain view, since Node's Buffer overrides methods and would make the scanner's reads polymorphic.
  const skipped = startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0;
  return new Scanner(new Uint8Array(bytes.buffer, bytes.byteOffset + skipped, bytes.length - skipped), file);
}

function wordsOfLine(scanner: Scanner): string[] {
  const words = [scanner.word()];
  while (words.length < 20 && scanner.moreOnLine()) words.push(scanner.word());
  scanner.skipLine();
  return words;
}

/** Formats that start with bare counts differ in how many there are, and in the length of the next line. */
function numericFormat(header: number[], rowLength: number, file: string): Format | undefined {
  const [, second, third = 0] = header;
  if (/\.(node|ele)$/i.test(file) && header.length < 3) return /\.node$/i.test(file) ? "node" : "ele";
  if (header.length === 4 && (second === 2 || second === 3)) return "node";
  if (header.length !== 3) return undefined;
  if ([3, 4, 6, 10].includes(second) && rowLength === 1 + second + third) return "ele";
  if (rowLength === 4) return "freefem3";
  return /\.ele$/i.test(file) ? "ele" : "freefem2";
}

export function detectFormat({ bytes, file, binary }: Scanner): Format {
  if (binary) return "stl";
  const scanner = new Scanner(bytes, file);
  scanner.comments = true;
  if (!scanner.more()) throw refusal({ file, message: "the file is empty" });
  // A spread would walk the bytes through an iterator, which takes milliseconds.
  const sample = (Reflect.apply(String.fromCharCode, null, bytes.subarray(0, SAMPLE_BYTES)) as string).trimStart();
  const signed = Object.entries(SIGNATURES).find(([, pattern]) => pattern.test(sample));
  if (signed) return signed[0] as Format;
  const header = wordsOfLine(scanner);
  if (/^(MeshVersionFormatted|Dimension)$/i.test(header[0])) return "medit";
  if (/\.(poly|edge|face)$/i.test(file))
    throw refusal({ file, message: "the file has no cells. Give the .ele file that Triangle or TetGen writes" });
  const isNumeric = header.every((word) => /^[+-]?\d+$/.test(word));
  const numeric = isNumeric && numericFormat(header.map(Number), wordsOfLine(scanner).length, file);
  if (numeric) return numeric;
  const foreign = FOREIGN.find(([pattern]) => pattern.test(sample));
  if (foreign) throw refusal({ file, message: `the file ${foreign[1]}` });
  if (header[0].startsWith("$") || /^\$MeshFormat/im.test(sample)) return "gmsh";
  if (/\.geo$/i.test(file) || GEO_STATEMENT.test(sample)) return "geo";
  throw refusal({ file, message: `the file is not in a known mesh format. These are read: ${SUPPORTED}` });
}
