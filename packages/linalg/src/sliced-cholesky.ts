import { factorPanel, nextInflation } from "./cholesky.js";
import type { Sliced } from "./sliced.js";

/** Columns a slice: enough that the kernel outweighs the copying around it. */
const WIDTH = 128;

/** `definiteFactor`, a panel of columns at a time. Only the lower triangle is the factor. */
export function* definiteFactorInSlices(a: Float64Array, n: number): Sliced<Float64Array> {
  const update = new Float64Array(Math.max(0, n - WIDTH) ** 2);
  for (let inflation = 0; ; inflation = nextInflation(inflation)) {
    const factor = a.slice();
    for (let i = 0; i < n; i++) factor[i * n + i] *= 1 + inflation;
    let first = 0;
    for (; first < n && eliminate(factor, n, first, update); first += WIDTH)
      yield WIDTH * (n - first) ** 2;
    if (first >= n) return factor;
  }
}

/** Factors the columns from `first`, and takes them out of the later ones. False if a pivot fails. */
function eliminate(a: Float64Array, n: number, first: number, update: Float64Array): boolean {
  const width = Math.min(WIDTH, n - first);
  const [rest, m] = [first + width, n - first - width];
  const panel = new Float64Array((width + m) * width);
  for (let i = first; i < n; i++)
    panel.set(a.subarray(i * n + first, i * n + rest), (i - first) * width);
  if (!factorPanel(panel, width, m, update.subarray(0, m * m))) return false;
  for (let i = 0; i < width + m; i++)
    a.set(panel.subarray(i * width, (i + 1) * width), (first + i) * n + first);
  for (let i = 0; i < m; i++) {
    for (let j = 0, row = (rest + i) * n + rest; j <= i; j++) a[row + j] -= update[i * m + j];
  }
  return true;
}
