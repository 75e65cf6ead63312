export interface GaussPoint {
  point: number;
  weight: number;
}

/** The Legendre polynomial of that degree and its derivative. */
function legendre(degree: number, x: number): [number, number] {
  let [lower, value] = [1, x];
  for (let n = 2; n <= degree; n++) [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
  return [value, (degree * (x * value - lower)) / (x * x - 1)];
}

/** The rule on (0, 1) that is exact to degree 2 · count − 1. */
export function gaussLegendre(count: number): GaussPoint[] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    return { point: (1 - x) / 2, weight: 1 / ((1 - x * x) * legendre(count, x)[1] ** 2) };
  });
}
