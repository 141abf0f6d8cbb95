// Dense kernels. Callers pass row-major matrices and scratch space.
import { solveStrip, TILE, tileProduct } from "./tiles";

function strips(rows: usize): usize {
  return (rows + 3) >> 2;
}

/** Packs a rows × n matrix into strips `width` long, padded with zeros. */
function pack(matrix: usize, rows: usize, n: usize, packed: usize, width: usize): void {
  memory.fill(packed, 0, strips(rows) * width * 32);
  for (let r: usize = 0; r < rows; r++) {
    const to = packed + (r >> 2) * width * 32 + (r & 3) * 8;
    const from = matrix + r * n * 8;
    for (let k: usize = 0; k < n; k++) store<f64>(to + k * 32, load<f64>(from + k * 8));
  }
}

function unpack(matrix: usize, rows: usize, n: usize, packed: usize, width: usize): void {
  for (let r: usize = 0; r < rows; r++) {
    const from = packed + (r >> 2) * width * 32 + (r & 3) * 8;
    const to = matrix + r * n * 8;
    for (let k: usize = 0; k < n; k++) store<f64>(to + k * 8, load<f64>(from + k * 32));
  }
}

/** Packs a square matrix, with ones on the padding's diagonal to keep it definite. */
function packSquare(matrix: usize, n: usize, packed: usize, width: usize): void {
  pack(matrix, n, n, packed, width);
  for (let r = n; r < width; r++) store<f64>(packed + ((r >> 2) * width + r) * 32 + (r & 3) * 8, 1);
}

/** Adds A·Aᵀ to the lower triangle of the n × n matrix `out`. */
function addSquare(a: usize, width: usize, upperTriangular: bool, out: usize, n: usize): void {
  for (let i: usize = 0; i < n; i += 4) {
    const skip = upperTriangular ? i : 0;
    for (let j: usize = 0; j <= i; j += 4) {
      tileProduct(a + j * width * 8 + skip * 32, a + i * width * 8 + skip * 32, width - skip);
      for (let r: usize = 0; r < 4 && i + r < n; r++) {
        const to = out + ((i + r) * n + j) * 8;
        const from = TILE + r * 32;
        if (j < i) {
          v128.store(to, f64x2.add(v128.load(to), v128.load(from)));
          v128.store(to, f64x2.add(v128.load(to, 16), v128.load(from, 16)), 16);
        } else {
          for (let c: usize = 0; c <= r * 8; c += 8) {
            store<f64>(to + c, load<f64>(to + c) + load<f64>(from + c));
          }
        }
      }
    }
  }
}

/** Adds XᵀX to the lower triangle of `out`, for X of `rows` × n. */
export function addGram(x: usize, rows: usize, n: usize, out: usize, scratch: usize): void {
  for (let r: usize = 0; r < rows; r++) {
    const from = x + r * n * 8;
    const to = scratch + r * 32;
    // The last strip may take in the next row's start: those entries reach no part of `out`.
    for (let k: usize = 0; k < n; k += 4) {
      v128.store(to + k * rows * 8, v128.load(from + k * 8));
      v128.store(to + k * rows * 8, v128.load(from + k * 8, 16), 16);
    }
  }
  addSquare(scratch, rows, false, out, n);
}

/** See `factorPanel` in cholesky.ts. */
export function factorPanel(panel: usize, n: usize, m: usize, update: usize, scratch: usize): bool {
  const width = strips(n) * 4;
  const below = scratch + width * width * 8;
  packSquare(panel, n, scratch, width);
  pack(panel + n * n * 8, m, n, below, width);
  for (let i: usize = 0; i < width; i += 4) {
    const strip = scratch + i * width * 8;
    if (!solveStrip(strip, scratch, width, 0, i + 4)) return false;
    memory.fill(strip + (i + 4) * 32, 0, (width - i - 4) * 32);
  }
  for (let i: usize = 0; i < m; i += 4) solveStrip(below + i * width * 8, scratch, width, 0, width);
  unpack(panel, n, n, scratch, width);
  unpack(panel + n * n * 8, m, n, below, width);
  memory.fill(update, 0, m * m * 8);
  addSquare(below, width, false, update, m);
  return true;
}

/** Replaces the factor L by the lower triangle of (LLᵀ)⁻¹ = UUᵀ, where U = L⁻ᵀ. */
export function invertFactor(matrix: usize, n: usize, scratch: usize): void {
  const width = strips(n) * 4;
  const upper = scratch + width * width * 8;
  packSquare(matrix, n, scratch, width);
  memory.fill(upper, 0, width * width * 8);
  for (let i: usize = 0; i < width; i += 4) {
    const strip = upper + i * width * 8;
    for (let r: usize = 0; r < 4; r++) store<f64>(strip + i * 32 + r * 40, 1);
    solveStrip(strip, scratch, width, i, width);
  }
  memory.fill(matrix, 0, n * n * 8);
  addSquare(upper, width, true, matrix, n);
}
