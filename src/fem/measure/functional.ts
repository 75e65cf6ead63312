/** A linear function of the solution that reads few of its entries. */
export class Functional {
  private readonly terms = new Map<number, number>();

  add(index: number, weight: number): void {
    if (weight !== 0) this.terms.set(index, (this.terms.get(index) ?? 0) + weight);
  }

  compile(): (solution: Float64Array) => number {
    const indices = Int32Array.from(this.terms.keys());
    const weights = Float64Array.from(this.terms.values());
    return (solution) => {
      let sum = 0;
      for (let i = 0; i < indices.length; i++) sum += weights[i] * solution[indices[i]];
      return sum;
    };
  }
}
