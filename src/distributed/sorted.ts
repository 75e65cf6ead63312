/** How many values of a rising list are below `value`. That is its place, if the list has it. */
export function countBelow(sorted: Int32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Numbers the distinct values as they are first met. `originals` has the value of each number. */
export function numberDistinct(values: Int32Array): { numbers: Int32Array; originals: Int32Array } {
  const sorted = values.slice().sort();
  const numberAt = new Int32Array(values.length).fill(-1);
  const originals = new Int32Array(values.length);
  let count = 0;
  const numbers = values.map((value) => {
    const place = countBelow(sorted, value);
    if (numberAt[place] < 0) {
      numberAt[place] = count;
      originals[count++] = value;
    }
    return numberAt[place];
  });
  return { numbers, originals: originals.slice(0, count) };
}
