import { mirrorLower } from "./dense.js";
import { RESERVED, simd } from "./simd.js";

/** Rows a kernel call: enough to pay for writing each tile, few enough to stay in cache. */
const BLOCK_ROWS = 256;

/** Adds XᵀX to the symmetric n × n matrix `gram`, for the first `rows` rows of X. */
export function addGram(x: Float64Array, rows: number, n: number, gram: Float64Array): void {
  const block = Math.min(rows, BLOCK_ROWS) * (n + 4);
  const wasm = simd(n * n + 2 * block);
  if (wasm) {
    const input = RESERVED + n * n;
    wasm.heap.set(gram, RESERVED);
    for (let first = 0; first < rows; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rows - first);
      wasm.heap.set(x.subarray(first * n, (first + count) * n), input);
      wasm.kernels.addGram(8 * input, count, n, 8 * RESERVED, 8 * (input + block));
    }
    gram.set(wasm.heap.subarray(RESERVED, input));
  } else {
    addLowerGram(x, rows, n, gram);
  }
  mirrorLower(gram, n);
}

function addLowerGram(x: Float64Array, rows: number, n: number, gram: Float64Array): void {
  let r = 0;
  // Four rows a pass quarter the traffic through `gram`.
  for (; r + 4 <= rows; r += 4) {
    const [a, b, c, d] = [r * n, (r + 1) * n, (r + 2) * n, (r + 3) * n];
    for (let i = 0; i < n; i++) {
      const [xa, xb, xc, xd] = [x[a + i], x[b + i], x[c + i], x[d + i]];
      for (let j = 0; j <= i; j++) {
        gram[i * n + j] += xa * x[a + j] + xb * x[b + j] + xc * x[c + j] + xd * x[d + j];
      }
    }
  }
  for (; r < rows; r++) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) gram[i * n + j] += x[r * n + i] * x[r * n + j];
    }
  }
}
