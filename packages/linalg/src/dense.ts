// Matrices throughout this package are row-major Float64Arrays.

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** product ← A·x for an n × n matrix, on the n entries of both vectors from `at`. */
export function multiplySquare(
  a: Float64Array,
  n: number,
  x: Float64Array,
  product: Float64Array,
  at = 0,
): void {
  let i = 0;
  // Four rows at a time, since one running sum would wait on each addition.
  for (; i + 4 <= n; i += 4) {
    let p = 0;
    let q = 0;
    let r = 0;
    let s = 0;
    for (let j = 0, k = i * n; j < n; j++, k++) {
      const value = x[at + j];
      p += a[k] * value;
      q += a[k + n] * value;
      r += a[k + 2 * n] * value;
      s += a[k + 3 * n] * value;
    }
    product[at + i] = p;
    product[at + i + 1] = q;
    product[at + i + 2] = r;
    product[at + i + 3] = s;
  }
  for (; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += a[i * n + j] * x[at + j];
    product[at + i] = sum;
  }
}

/** The rows and columns `indices` of an n × n matrix. */
export function submatrix(a: Float64Array, n: number, indices: ArrayLike<number>): Float64Array {
  const k = indices.length;
  const part = new Float64Array(k * k);
  for (let i = 0; i < k; i++) {
    const row = indices[i] * n;
    for (let j = 0; j < k; j++) part[i * k + j] = a[row + indices[j]];
  }
  return part;
}

/** Copies the lower triangle over the upper one. */
export function mirrorLower(a: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) a[j * n + i] = a[i * n + j];
}

/** Adds Σ weights[i] · (the n entries of `a` from starts[i]) to the n entries of `sum` from `at`, for i below `count`. */
export function addRows(
  a: Float64Array,
  starts: Int32Array,
  weights: Float64Array,
  count: number,
  n: number,
  sum: Float64Array,
  at: number,
): void {
  let i = 0;
  // Four rows a pass quarter the traffic through `sum`.
  for (; i + 4 <= count; i += 4) {
    const p = starts[i];
    const q = starts[i + 1];
    const r = starts[i + 2];
    const s = starts[i + 3];
    const u = weights[i];
    const v = weights[i + 1];
    const w = weights[i + 2];
    const x = weights[i + 3];
    for (let j = 0; j < n; j++)
      sum[at + j] += u * a[p + j] + v * a[q + j] + (w * a[r + j] + x * a[s + j]);
  }
  for (; i < count; i++) {
    const p = starts[i];
    const u = weights[i];
    for (let j = 0; j < n; j++) sum[at + j] += u * a[p + j];
  }
}
