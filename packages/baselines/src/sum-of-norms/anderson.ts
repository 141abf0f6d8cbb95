import { addScaled, cholesky, dot, solveCholesky } from "@slowvary/linalg";

const MEMORY = 8;
/** Relative to the diagonal and to ‖g‖². Steps that are nearly dependent, or all alike, would get huge weights. */
const DAMPING = 1e-8;

/**
 * Anderson acceleration of s ← s + g(s): it extrapolates from the last few steps to where g would
 * be least. A point at which ‖g‖ has grown is dropped for the plain step, under which it never grows.
 */
export class Anderson {
  /** Differences of consecutive g, and of consecutive s + g. */
  private readonly changes: Float64Array[] = [];
  private readonly moves: Float64Array[] = [];
  private readonly products = new Float64Array(MEMORY * MEMORY);
  private readonly lastStep: Float64Array;
  private readonly lastPlain: Float64Array;
  private lastSize = Infinity;
  private stored = -1;

  constructor(length: number) {
    this.lastStep = new Float64Array(length);
    this.lastPlain = new Float64Array(length);
  }

  forget(): void {
    this.stored = -1;
  }

  /** Moves s on, given the step g at it. */
  advance(s: Float64Array, g: Float64Array): void {
    const size = dot(g, g);
    if (this.stored > 0 && !(size <= this.lastSize)) {
      s.set(this.lastPlain);
      return this.forget();
    }
    addScaled(s, 1, g);
    if (this.stored >= 0) this.remember(s, g);
    this.stored++;
    this.lastSize = size;
    this.lastStep.set(g);
    this.lastPlain.set(s);
    this.weights(g).forEach((weight, k) => addScaled(s, -weight, this.moves[k]));
  }

  private remember(plain: Float64Array, g: Float64Array): void {
    const { lastStep, lastPlain, changes, products } = this;
    const slot = this.stored % MEMORY;
    const change = (changes[slot] ??= new Float64Array(g.length));
    const move = (this.moves[slot] ??= new Float64Array(g.length));
    for (let i = 0; i < g.length; i++) {
      change[i] = g[i] - lastStep[i];
      move[i] = plain[i] - lastPlain[i];
    }
    for (let k = 0; k <= Math.min(this.stored, MEMORY - 1); k++) {
      products[slot * MEMORY + k] = products[k * MEMORY + slot] = dot(change, changes[k]);
    }
  }

  /** The least-squares weights of g on the remembered changes. */
  private weights(g: Float64Array): Float64Array {
    const n = Math.min(this.stored, MEMORY);
    const matrix = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      matrix.set(this.products.subarray(i * MEMORY, i * MEMORY + n), i * n);
      matrix[i * n + i] += DAMPING * (matrix[i * n + i] + this.lastSize);
    }
    if (!cholesky(matrix, n)) return new Float64Array(0);
    const weights = Float64Array.from({ length: n }, (_, k) => dot(g, this.changes[k]));
    solveCholesky(matrix, n, weights);
    return weights;
  }
}
