// Right-looking block Cholesky of a level. Each slot holds one block, as K / 4 strips.
import { addBlock, degreeOf, entry, Level } from "./level";
import { solveStrip, TILE, tileProduct } from "./tiles";

/** The address of entry (i, j) in a block. */
function at(block: usize, bytes: usize, i: usize, j: usize): usize {
  return block + (i >> 2) * 4 * bytes + 32 * j + 8 * (i & 3);
}

function assemble(level: Level, inflation: f64): void {
  const bytes = level.bytes;
  const K = bytes >> 3;
  const matrix = level.scratch;
  memory.fill(level.factor, 0, entry(level.start, level.size) * K * bytes);
  for (let c: usize = 0; c < level.size; c++) {
    const t = entry(level.order, c);
    const block = level.factor + entry(level.start, c) * K * bytes;
    memory.fill(matrix, 0, K * bytes);
    addBlock(level, t, matrix);
    // The matrix is symmetric, so four entries of a row are those of a strip's column.
    for (let i: usize = 0; i < K; i += 4) {
      for (let j: usize = 0; j < i + 4; j++) {
        const from = matrix + j * bytes + 8 * i;
        v128.store(at(block, bytes, i, j), v128.load(from));
        v128.store(at(block, bytes, i, j), v128.load(from, 16), 16);
      }
    }
    const degree = degreeOf(level, t);
    for (let j: usize = 0; j < K; j++) {
      const own =
        load<f64>(level.diagonal + t * bytes + 8 * j) + degree * load<f64>(level.weights + 8 * j);
      const to = at(block, bytes, j, j);
      store<f64>(to, (load<f64>(to) + own) * (1 + inflation));
    }
    for (let e = entry(level.first, t); e < entry(level.first, t + 1); e++) {
      const slot = load<i32>(level.slotOf + 4 * e);
      if (slot < 0) continue;
      const strength = load<f64>(level.strength + 8 * e);
      const below = level.factor + (slot as usize) * K * bytes;
      for (let j: usize = 0; j < K; j++) {
        store<f64>(at(below, bytes, j, j), -strength * load<f64>(level.weights + 8 * j));
      }
    }
  }
}

/** target −= a·bᵀ, or only its lower triangle. */
function subtractProduct(target: usize, a: usize, b: usize, bytes: usize, lower: bool): void {
  const K = bytes >> 3;
  for (let i: usize = 0; i < K; i += 4) {
    const end = lower ? i + 4 : K;
    for (let j: usize = 0; j < end; j += 4) {
      tileProduct(a + i * bytes, b + j * bytes, K);
      const to = target + i * bytes + 32 * j;
      for (let k: usize = 0; k < 128; k += 32) {
        v128.store(to + k, f64x2.sub(v128.load(to + k), v128.load(TILE + k)));
        v128.store(to + k, f64x2.sub(v128.load(to + k, 16), v128.load(TILE + k, 16)), 16);
      }
    }
  }
}

/** False if the matrix, its diagonal inflated, is not positive definite. */
export function factorLevel(level: Level, inflation: f64): bool {
  assemble(level, inflation);
  const bytes = level.bytes;
  const K = bytes >> 3;
  const size = K * bytes;
  for (let c: usize = 0; c < level.size; c++) {
    const first = entry(level.start, c);
    const end = entry(level.start, c + 1);
    const pivot = level.factor + first * size;
    for (let i: usize = 0; i < K; i += 4) {
      if (!solveStrip(pivot + i * bytes, pivot, K, 0, i + 4)) return false;
    }
    for (let i = K; i < (end - first) * K; i += 4) solveStrip(pivot + i * bytes, pivot, K, 0, K);
    for (let p = first + 1; p < end; p++) {
      // This column's later rows lie within that column's, in the same order.
      let slot = entry(level.start, entry(level.rowOf, p));
      for (let q = p; q < end; q++) {
        while (entry(level.rowOf, slot) != entry(level.rowOf, q)) slot++;
        subtractProduct(
          level.factor + slot * size,
          level.factor + q * size,
          level.factor + p * size,
          bytes,
          q == p,
        );
      }
    }
  }
  return true;
}

/** Four entries at y lose the strip's first `depth` columns times x. */
function subtractStrip(y: usize, strip: usize, x: usize, depth: usize): void {
  let low = v128.load(y);
  let high = v128.load(y, 16);
  for (let j: usize = 0; j < depth; j++) {
    const value = v128.load64_splat(x + 8 * j);
    low = f64x2.sub(low, f64x2.mul(value, v128.load(strip + 32 * j)));
    high = f64x2.sub(high, f64x2.mul(value, v128.load(strip + 32 * j, 16)));
  }
  v128.store(y, low);
  v128.store(y, high, 16);
}

/** The first `depth` entries at x lose the strip's transpose times the four at y. */
function subtractTransposed(x: usize, strip: usize, y: usize, depth: usize): void {
  const low = v128.load(y);
  const high = v128.load(y, 16);
  for (let j: usize = 0; j < depth; j += 2) {
    const from = strip + 32 * j;
    const p = f64x2.add(f64x2.mul(low, v128.load(from)), f64x2.mul(high, v128.load(from, 16)));
    const q = f64x2.add(f64x2.mul(low, v128.load(from, 32)), f64x2.mul(high, v128.load(from, 48)));
    const sums = f64x2.add(f64x2.shuffle(p, q, 0, 2), f64x2.shuffle(p, q, 1, 3));
    v128.store(x + 8 * j, f64x2.sub(v128.load(x + 8 * j), sums));
  }
}

/** x ← A⁻¹b, by the factor. */
export function solveLevel(level: Level): void {
  const bytes = level.bytes;
  const K = bytes >> 3;
  memory.copy(level.x, level.b, level.size * bytes);
  for (let c: usize = 0; c < level.size; c++) {
    const x = level.x + entry(level.order, c) * bytes;
    const pivot = level.factor + entry(level.start, c) * K * bytes;
    for (let i: usize = 0; i < K; i += 4) {
      subtractStrip(x + 8 * i, pivot + i * bytes, x, i);
      for (let r = i; r < i + 4; r++) {
        let sum = load<f64>(x + 8 * r);
        for (let j = i; j < r; j++) sum -= load<f64>(at(pivot, bytes, r, j)) * load<f64>(x + 8 * j);
        store<f64>(x + 8 * r, sum / load<f64>(at(pivot, bytes, r, r)));
      }
    }
    for (let p = entry(level.start, c) + 1; p < entry(level.start, c + 1); p++) {
      const y = level.x + entry(level.order, entry(level.rowOf, p)) * bytes;
      for (let i: usize = 0; i < K; i += 4)
        subtractStrip(y + 8 * i, level.factor + (p * K + i) * bytes, x, K);
    }
  }
  for (let c = level.size; c-- > 0;) {
    const x = level.x + entry(level.order, c) * bytes;
    const pivot = level.factor + entry(level.start, c) * K * bytes;
    for (let p = entry(level.start, c) + 1; p < entry(level.start, c + 1); p++) {
      const y = level.x + entry(level.order, entry(level.rowOf, p)) * bytes;
      for (let i: usize = 0; i < K; i += 4)
        subtractTransposed(x, level.factor + (p * K + i) * bytes, y + 8 * i, K);
    }
    for (let i = K; i > 0;) {
      i -= 4;
      for (let r = i + 4; r-- > i;) {
        let sum = load<f64>(x + 8 * r);
        for (let j = r + 1; j < i + 4; j++)
          sum -= load<f64>(at(pivot, bytes, j, r)) * load<f64>(x + 8 * j);
        store<f64>(x + 8 * r, sum / load<f64>(at(pivot, bytes, r, r)));
      }
      subtractTransposed(x, pivot + i * bytes, x + 8 * i, i);
    }
  }
}
