import { mirrorLower } from "./dense.js";
import { RESERVED, simd } from "./simd.js";

/** Below about this many multiplications, copying into WASM costs more than it saves. */
const SIMD_WORK = 1500;
const NO_UPDATE = new Float64Array(0);

/**
 * One step of a block Cholesky. The panel is an n × n block A, of which the lower triangle is read,
 * above m more rows B. They become L and C = B·L⁻ᵀ, and the lower triangle of the m × m `update`
 * becomes C·Cᵀ. Returns false if A is not positive definite.
 */
export function factorPanel(
  panel: Float64Array,
  n: number,
  m: number,
  update: Float64Array,
): boolean {
  const size = (n + m) * n;
  const wasm = n * (n + m) ** 2 >= SIMD_WORK && simd(size + m * m + (n + m + 8) * (n + 4));
  if (!wasm) return factorPanelPlainly(panel, n, m, update);
  const updateAt = RESERVED + size;
  const scratch = updateAt + m * m;
  wasm.heap.set(panel, RESERVED);
  if (!wasm.kernels.factorPanel(8 * RESERVED, n, m, 8 * updateAt, 8 * scratch)) return false;
  panel.set(wasm.heap.subarray(RESERVED, updateAt));
  update.set(wasm.heap.subarray(updateAt, scratch));
  return true;
}

function factorPanelPlainly(a: Float64Array, n: number, m: number, update: Float64Array): boolean {
  for (let i = 0; i < n + m; i++) {
    for (let j = 0; j < n && j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= a[i * n + k] * a[j * n + k];
      if (j < i) a[i * n + j] = sum / a[j * n + j];
      else if (sum > 0) a[i * n + i] = Math.sqrt(sum);
      else return false;
    }
    for (let j = i + 1; j < n; j++) a[i * n + j] = 0;
  }
  for (let i = 0; i < m; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[(n + i) * n + k] * a[(n + j) * n + k];
      update[i * m + j] = sum;
    }
  }
  return true;
}

/** Replaces A by the lower triangular L with A = LLᵀ. False if A is not positive definite. */
export function cholesky(a: Float64Array, n: number): boolean {
  return factorPanel(a, n, 0, NO_UPDATE);
}

/** x ← L⁻¹x, on the n entries of x from `at`. */
export function solveLower(factor: Float64Array, n: number, x: Float64Array, at = 0): void {
  for (let i = 0; i < n; i++) {
    let sum = x[at + i];
    for (let k = 0; k < i; k++) sum -= factor[i * n + k] * x[at + k];
    x[at + i] = sum / factor[i * n + i];
  }
}

/** x ← L⁻ᵀx, on the n entries of x from `at`. */
export function solveUpper(factor: Float64Array, n: number, x: Float64Array, at = 0): void {
  for (let i = n - 1; i >= 0; i--) {
    const value = (x[at + i] /= factor[i * n + i]);
    for (let k = 0; k < i; k++) x[at + k] -= factor[i * n + k] * value;
  }
}

/** x ← (LLᵀ)⁻¹x, on the n entries of x from `at`. */
export function solveCholesky(factor: Float64Array, n: number, x: Float64Array, at = 0): void {
  solveLower(factor, n, x, at);
  solveUpper(factor, n, x, at);
}

/** Replaces the factor L by (LLᵀ)⁻¹. */
export function invertCholesky(factor: Float64Array, n: number): void {
  const wasm = n ** 3 >= SIMD_WORK && simd(n * n + 2 * (n + 4) ** 2);
  if (wasm) {
    wasm.heap.set(factor, RESERVED);
    wasm.kernels.invertFactor(8 * RESERVED, n, 8 * (RESERVED + n * n));
    factor.set(wasm.heap.subarray(RESERVED, RESERVED + n * n));
  } else {
    invertPlainly(factor, n);
  }
  mirrorLower(factor, n);
}

function invertPlainly(a: Float64Array, n: number): void {
  // L ← L⁻¹ and then the lower triangle of L⁻ᵀL⁻¹, each in an order that reads no spent entry.
  for (let i = 0; i < n; i++) {
    const reciprocal = 1 / a[i * n + i];
    for (let j = 0; j < i; j++) {
      let sum = 0;
      for (let k = j; k < i; k++) sum -= a[i * n + k] * a[k * n + j];
      a[i * n + j] = sum * reciprocal;
    }
    a[i * n + i] = reciprocal;
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = i; k < n; k++) sum += a[k * n + i] * a[k * n + j];
      a[i * n + j] = sum;
    }
  }
}

/**
 * Calls `attempt` with no inflation of the diagonal, then with growing relative ones, until it
 * gives a factor. For matrices that are definite in exact arithmetic but maybe not after rounding.
 */
export function withInflation<T>(attempt: (inflation: number) => T | null): T {
  for (let inflation = 0; ; inflation = nextInflation(inflation)) {
    const factor = attempt(inflation);
    if (factor) return factor;
  }
}

export function nextInflation(inflation: number): number {
  const next = Math.max(1e-15, 10 * inflation);
  if (next < 1) return next;
  throw new RangeError("The matrix is not positive definite.");
}

/** The factor, in a new array, of a matrix that is positive definite but for rounding. */
export function definiteFactor(a: Float64Array, n: number): Float64Array {
  return withInflation((inflation) => {
    const factor = a.slice();
    for (let i = 0; i < n; i++) factor[i * n + i] *= 1 + inflation;
    return cholesky(factor, n) ? factor : null;
  });
}
