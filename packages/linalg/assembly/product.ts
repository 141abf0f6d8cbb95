// AssemblyScript. The product of two matrices of any shape.
import { TILE, tileProduct } from "./tiles";

/** Packs `lines` lines of `depth` entries into strips. The steps between lines and entries are in doubles. */
function packLines(
  from: usize,
  lines: usize,
  depth: usize,
  line: usize,
  entry: usize,
  to: usize,
): void {
  for (let r: usize = 0; r < lines; r++) {
    const source = from + r * line * 8;
    const strip = to + (r >> 2) * depth * 32 + (r & 3) * 8;
    for (let k: usize = 0; k < depth; k++)
      store<f64>(strip + k * 32, load<f64>(source + k * entry * 8));
  }
}

/** See `addProduct` in product.ts. A last strip's spare lines reach no part of `out`. */
export function addProduct(
  out: usize,
  factor: f64,
  rows: usize,
  depth: usize,
  columns: usize,
  a: usize,
  aDown: usize,
  aAcross: usize,
  b: usize,
  bDown: usize,
  bAcross: usize,
  scratch: usize,
): void {
  const right = scratch + (rows + 3) * depth * 8;
  packLines(a, rows, depth, aDown, aAcross, scratch);
  packLines(b, columns, depth, bAcross, bDown, right);
  for (let i: usize = 0; i < rows; i += 4) {
    for (let j: usize = 0; j < columns; j += 4) {
      tileProduct(right + j * depth * 8, scratch + i * depth * 8, depth);
      for (let r: usize = 0; r < 4 && i + r < rows; r++) {
        for (let c: usize = 0; c < 4 && j + c < columns; c++) {
          const to = out + ((i + r) * columns + j + c) * 8;
          store<f64>(to, load<f64>(to) + factor * load<f64>(TILE + r * 32 + c * 8));
        }
      }
    }
  }
}
