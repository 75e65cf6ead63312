// Arnoldi's method with shift and invert, where the shift may change from step to step (Ruhe's rational Krylov).
import { EigenvalueDecomposition, inverse, Matrix, QrDecomposition } from "ml-matrix";
import type { Doubles, Kernel } from "../../kernel/kernel.ts";
import type { Complex, Pencil } from "./pencil.ts";

/** An approximate eigenvalue, with an imaginary part that is 0 or more. */
export interface RitzValue extends Complex {
  /** The residual of its vector, in the units of the eigenvalue. */
  residual: number;
  /** The real and the imaginary part of that vector, in the basis. */
  coordinates(): number[][];
}

/** The most vectors in one call of the kernel. */
const CHUNK = 24;
/** Gram-Schmidt is repeated when it shrinks a vector by more than this. */
const CANCELLATION = 0.03;
/** A new vector that shrinks by this much lies in the space already. */
const BREAKDOWN = 1e-12;

/** A real orthonormal basis V of m + 1 vectors, with A V K = V P for matrices K and P of m columns. */
export class RationalKrylov {
  /** Whether the space has stopped growing, as it does on a mesh of a few cells. Its Ritz values are then exact. */
  isInvariant = false;
  private readonly basis: Doubles[] = [];
  private readonly columns: { k: number[]; p: number[] }[] = [];

  /** It takes over `start`. The pressure has no weight in `metric`. */
  constructor(
    private readonly kernel: Kernel,
    private readonly pencil: Pencil,
    private readonly metric: Doubles,
    start: Doubles,
  ) {
    this.append(start);
  }

  get size(): number {
    return this.basis.length;
  }

  /** One solve with the pole that the pencil has factored. A complex one adds its real and its imaginary part. */
  step({ re, im }: Complex): void {
    const last = this.size - 1;
    const parts = (im === 0 ? [0] : [0, 1]).map(() => this.kernel.doubles(this.metric.length));
    this.pencil.resolve(this.basis[last], parts);
    const [x, y = []] = parts.map((part) => this.append(part));
    const column = (entry: (i: number) => number): number[] => this.basis.map((_, i) => entry(i));
    // (re + i im − A)(x + i y) = v
    this.columns.push({ k: x, p: column((i) => re * (x[i] ?? 0) - im * (y[i] ?? 0) - Number(i === last)) });
    if (im !== 0) this.columns.push({ k: y, p: column((i) => im * (x[i] ?? 0) + re * (y[i] ?? 0)) });
  }

  /** From the projection of T = (reference − A)⁻¹, for which T V (reference · K − P) = V K. */
  ritzValues(reference: number): RitzValue[] {
    const columns = this.columns.slice(0, this.size);
    const [known, images] = [0, 1].map(() => new Matrix(this.size, columns.length));
    columns.forEach(({ k, p }, j) => {
      const shifted = p.map((entry, i) => reference * (k[i] ?? 0) - entry);
      const length = Math.hypot(...shifted);
      for (const [i, entry] of shifted.entries()) known.set(i, j, entry / length);
      for (const [i, entry] of k.entries()) images.set(i, j, entry / length);
    });
    const { orthogonalMatrix: space, upperTriangularMatrix } = new QrDecomposition(known);
    const mapped = images.mmul(inverse(upperTriangularMatrix));
    const projected = space.transpose().mmul(mapped);
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected);
    const residuals = mapped.sub(space.mmul(projected)).mmul(eigenvectorMatrix);
    return realEigenvalues.flatMap((real, j) => {
      const imaginary = imaginaryEigenvalues[j];
      if (imaginary < 0) return [];
      const parts = imaginary > 0 ? [j, j + 1] : [j];
      const normOf = (matrix: Matrix): number => Math.hypot(...parts.flatMap((part) => matrix.getColumn(part)));
      // λ = reference − 1 / θ
      const squared = real ** 2 + imaginary ** 2;
      return {
        re: reference - real / squared,
        im: imaginary / squared,
        residual: normOf(residuals) / normOf(eigenvectorMatrix) / squared,
        coordinates: () => parts.map((part) => space.mmul(eigenvectorMatrix.getColumnVector(part)).getColumn(0)),
      };
    });
  }

  /**
   * Once the modes of a small mesh are used up, the basis loses its independence. A combination that cancels to nothing
   * then passes for a converged mode, with a large eigenvalue of either sign.
   */
  hasVector({ coordinates }: RitzValue): boolean {
    const { kernel, metric } = this;
    const parts = coordinates();
    const norms = parts.map((part) => {
      const vector = kernel.doubles(metric.length);
      this.addCombination(vector, part);
      const norm = Math.sqrt(kernel.squaredNorm(metric, [1], [vector]));
      kernel.release(vector);
      return norm;
    });
    return Math.hypot(...norms) > Math.hypot(...parts.flat()) / 2;
  }

  /** out += V · coordinates */
  addCombination(out: Doubles, coordinates: readonly number[]): void {
    for (let first = 0; first < coordinates.length; first += CHUNK) {
      const weights = coordinates.slice(first, first + CHUNK);
      this.kernel.combine(out, [1, ...weights], [out, ...this.basis.slice(first, first + weights.length)]);
    }
  }

  release(): void {
    this.kernel.release(...this.basis);
  }

  /** Orthonormalises a vector into the basis, and returns its coordinates there. */
  private append(vector: Doubles): number[] {
    const { kernel, metric, basis } = this;
    const normOf = (): number => Math.sqrt(kernel.squaredNorm(metric, [1], [vector]));
    const coordinates = basis.map(() => 0);
    const original = normOf();
    let length = original;
    for (let pass = 0, before = Number.POSITIVE_INFINITY; pass < 3 && length < CANCELLATION * before; pass++) {
      // A few vectors at a time, which are still in the cache when they are subtracted.
      for (let first = 0; first < basis.length; first += 4) {
        const some = basis.slice(first, first + 4);
        const products = some.map((other) => kernel.innerProduct(metric, other, vector));
        kernel.combine(vector, [1, ...products.map((product) => -product)], [vector, ...some]);
        for (const [i, product] of products.entries()) coordinates[first + i] += product;
      }
      [before, length] = [length, normOf()];
    }
    if (!(length > BREAKDOWN * original)) {
      this.isInvariant = true;
      kernel.release(vector);
      return coordinates;
    }
    kernel.combine(vector, [1 / length], [vector]);
    basis.push(vector);
    return [...coordinates, length];
  }
}
