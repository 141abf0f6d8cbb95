// AssemblyScript. Every factorisation is a loop of 4 × 4 tile products on packed strips.
// A strip holds four rows of a matrix, interleaved: entry (r, k) is at 32·k + 8·r bytes.
// The first 128 bytes of memory hold one tile.

export const TILE: usize = 0;

/** TILE[c][r] = Σₖ a[k][r] · b[k][c]. The eight accumulators stay in registers. */
export function tileProduct(a: usize, b: usize, depth: usize): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (const end = a + 32 * depth; a < end; a += 32, b += 32) {
    const low = v128.load(a);
    const high = v128.load(a, 16);
    let x = v128.load64_splat(b);
    low0 = f64x2.add(low0, f64x2.mul(low, x));
    high0 = f64x2.add(high0, f64x2.mul(high, x));
    x = v128.load64_splat(b, 8);
    low1 = f64x2.add(low1, f64x2.mul(low, x));
    high1 = f64x2.add(high1, f64x2.mul(high, x));
    x = v128.load64_splat(b, 16);
    low2 = f64x2.add(low2, f64x2.mul(low, x));
    high2 = f64x2.add(high2, f64x2.mul(high, x));
    x = v128.load64_splat(b, 24);
    low3 = f64x2.add(low3, f64x2.mul(low, x));
    high3 = f64x2.add(high3, f64x2.mul(high, x));
  }
  v128.store(TILE, low0);
  v128.store(TILE, high0, 16);
  v128.store(TILE, low1, 32);
  v128.store(TILE, high1, 48);
  v128.store(TILE, low2, 64);
  v128.store(TILE, high2, 80);
  v128.store(TILE, low3, 96);
  v128.store(TILE, high3, 112);
}

/** tile ← (tile − TILE) · L⁻ᵀ. When the tile is L's own place, factors it and reports success. */
function finishTile(tile: usize, factor: usize): bool {
  for (let c: usize = 0; c < 4; c++) {
    let low = f64x2.sub(v128.load(tile + c * 32), v128.load(TILE + c * 32));
    let high = f64x2.sub(v128.load(tile + c * 32, 16), v128.load(TILE + c * 32, 16));
    for (let k: usize = 0; k < c; k++) {
      const x = v128.load64_splat(factor + k * 32 + c * 8);
      low = f64x2.sub(low, f64x2.mul(v128.load(tile + k * 32), x));
      high = f64x2.sub(high, f64x2.mul(v128.load(tile + k * 32, 16), x));
    }
    v128.store(tile + c * 32, low);
    v128.store(tile + c * 32, high, 16);
    let pivot = load<f64>(factor + c * 40);
    if (tile == factor) {
      if (!(pivot > 0)) return false;
      pivot = sqrt<f64>(pivot);
    }
    v128.store(tile + c * 32, f64x2.div(low, f64x2.splat(pivot)));
    v128.store(tile + c * 32, f64x2.div(high, f64x2.splat(pivot)), 16);
    if (tile == factor) memory.fill(tile + c * 32, 0, c * 8);
  }
  return true;
}

/** Forward substitution of columns `from` to `to` of one strip against the packed factor. */
export function solveStrip(
  strip: usize,
  factor: usize,
  width: usize,
  from: usize,
  to: usize,
): bool {
  for (let j = from; j < to; j += 4) {
    const row = factor + j * width * 8;
    tileProduct(strip + from * 32, row + from * 32, j - from);
    if (!finishTile(strip + j * 32, row + j * 32)) return false;
  }
  return true;
}
