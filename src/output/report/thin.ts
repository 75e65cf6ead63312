/** The indices of at most about `most` points, in order: the two ends, and the extremes of each stretch between. */
export function thin(values: ArrayLike<number>, most: number): number[] {
  const { length } = values;
  if (length <= most) return Array.from({ length }, (_, i) => i);
  const stretch = Math.ceil((2 * length) / most);
  const kept = new Set([0]);
  for (let start = 0; start < length; start += stretch) {
    let lowest = start;
    let highest = start;
    for (let i = start + 1; i < Math.min(length, start + stretch); i++) {
      if (values[i] < values[lowest]) lowest = i;
      if (values[i] > values[highest]) highest = i;
    }
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
  }
  return [...kept.add(length - 1)];
}
