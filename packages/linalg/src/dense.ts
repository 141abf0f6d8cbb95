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
