// The steps of a V-cycle of aggregation multigrid, smoothed by block Gauss–Seidel.
import { add, addBlock, addProduct, degreeOf, entry, inner, Level } from "./level";

/** The share of a block's own diagonal that is added to it, so that a singular one has an inverse. */
const INFLATION: f64 = 1e-10;

/** Sums each aggregate's blocks and diagonals into the next level. */
export function coarsen(fine: Level, coarse: Level): void {
  const bytes = fine.bytes;
  memory.fill(coarse.rows, 0, entry(coarse.top, coarse.size) * bytes);
  memory.fill(coarse.diagonal, 0, coarse.size * bytes);
  for (let t: usize = 0; t < fine.size; t++) {
    const parent = load<i32>(fine.parent + 4 * t);
    if (parent < 0) continue;
    addBlock(fine, t, coarse.rows + entry(coarse.top, parent) * bytes);
    add(coarse.diagonal + (parent as usize) * bytes, 1, fine.diagonal + t * bytes, bytes);
  }
}

/** Gauss–Jordan in place, which a positive definite matrix allows without pivoting. */
function invert(matrix: usize, bytes: usize): void {
  const K = bytes >> 3;
  for (let k: usize = 0; k < K; k++) {
    const row = matrix + k * bytes;
    const reciprocal = 1 / load<f64>(row + 8 * k);
    store<f64>(row + 8 * k, 1);
    for (let j: usize = 0; j < bytes; j += 16) {
      v128.store(row + j, f64x2.mul(v128.load(row + j), f64x2.splat(reciprocal)));
    }
    for (let i: usize = 0; i < K; i++) {
      if (i == k) continue;
      const other = matrix + i * bytes;
      const factor = load<f64>(other + 8 * k);
      store<f64>(other + 8 * k, 0);
      add(other, -factor, row, bytes);
    }
  }
}

/** x ← (diag(reciprocal) − UᵀU)·b, for a U of `count` rows. */
function applyLowRank(
  x: usize,
  reciprocal: usize,
  U: usize,
  count: usize,
  b: usize,
  bytes: usize,
): void {
  for (let j: usize = 0; j < bytes; j += 16) {
    v128.store(x + j, f64x2.mul(v128.load(reciprocal + j), v128.load(b + j)));
  }
  for (let r: usize = 0, u = U; r < count; r++, u += bytes) add(x, -inner(u, b, bytes), u, bytes);
}

export function invertBlocks(level: Level): void {
  const bytes = level.bytes;
  for (let t: usize = 0; t < level.size; t++) {
    const count = entry(level.top, t + 1) - entry(level.top, t);
    const rows = level.rows + entry(level.top, t) * bytes;
    const inverse = level.inverse + entry(level.top, t) * bytes;
    const reciprocal = level.reciprocal + t * bytes;
    const degree = degreeOf(level, t);
    const whole = count * 8 == bytes;
    if (whole) memory.copy(inverse, rows, count * bytes);
    for (let j: usize = 0; j < bytes; j += 8) {
      let own = load<f64>(level.diagonal + t * bytes + j) + degree * load<f64>(level.weights + j);
      if (whole) {
        const to = inverse + (j >> 3) * bytes + j;
        store<f64>(to, load<f64>(to) * (1 + INFLATION) + own);
        continue;
      }
      for (let r: usize = 0; r < count; r++) {
        const value = load<f64>(rows + r * bytes + j);
        own += INFLATION * value * value;
      }
      store<f64>(reciprocal + j, 1 / own);
    }
    if (whole) invert(inverse, bytes);
    // Sherman–Morrison, a row f at a time: u = M⁻¹f / √(1 + fᵀM⁻¹f).
    for (let r: usize = 0; r < count && !whole; r++) {
      const u = inverse + r * bytes;
      applyLowRank(u, reciprocal, inverse, r, rows + r * bytes, bytes);
      const scale = f64x2.splat(1 / sqrt<f64>(1 + abs<f64>(inner(u, rows + r * bytes, bytes))));
      for (let j: usize = 0; j < bytes; j += 16)
        v128.store(u + j, f64x2.mul(v128.load(u + j), scale));
    }
  }
}

/** out ← base + weights ∘ Σ strength · (the neighbour's x), over some of one vertex's links. */
function pull(level: Level, from: usize, end: usize, base: usize, out: usize): void {
  const bytes = level.bytes;
  const x = level.x;
  const neighbour = level.neighbour;
  const strength = level.strength;
  for (let j: usize = 0; j < bytes; j += 32) {
    let p = f64x2.splat(0);
    let q = p;
    for (let e = from; e < end; e++) {
      const other = x + entry(neighbour, e) * bytes + j;
      const a = v128.load64_splat(strength + 8 * e);
      p = f64x2.add(p, f64x2.mul(a, v128.load(other)));
      q = f64x2.add(q, f64x2.mul(a, v128.load(other, 16)));
    }
    p = f64x2.mul(p, v128.load(level.weights + j));
    q = f64x2.mul(q, v128.load(level.weights + j, 16));
    v128.store(out + j, f64x2.add(v128.load(base + j), p));
    v128.store(out + j, f64x2.add(v128.load(base + j, 16), q), 16);
  }
}

/** Solves vertex t's own equations, given its neighbours up to the link `end`. */
function relax(level: Level, t: usize, end: usize): void {
  const bytes = level.bytes;
  const x = level.x + t * bytes;
  const count = entry(level.top, t + 1) - entry(level.top, t);
  const inverse = level.inverse + entry(level.top, t) * bytes;
  pull(level, entry(level.first, t), end, level.b + t * bytes, level.scratch);
  if (count * 8 < bytes) {
    applyLowRank(x, level.reciprocal + t * bytes, inverse, count, level.scratch, bytes);
  } else {
    for (let j: usize = 0; j < bytes; j += 16) v128.store(x + j, f64x2.splat(0));
    addProduct(x, inverse, level.scratch, bytes);
  }
}

/** A forward sweep from x = 0. Its residual, which is the later neighbours' pull, becomes the next level's b. */
export function relaxDown(fine: Level, coarse: Level): void {
  for (let t: usize = 0; t < fine.size; t++) relax(fine, t, entry(fine.middle, t));
  memory.fill(coarse.b, 0, coarse.size * fine.bytes);
  for (let t: usize = 0; t < fine.size; t++) {
    const parent = load<i32>(fine.parent + 4 * t);
    const to = coarse.b + (parent as usize) * fine.bytes;
    if (parent >= 0) pull(fine, entry(fine.middle, t), entry(fine.first, t + 1), to, to);
  }
}

/** Adds the next level's x, and sweeps backward. */
export function relaxUp(fine: Level, coarse: Level): void {
  const bytes = fine.bytes;
  for (let t: usize = 0; t < fine.size; t++) {
    const parent = load<i32>(fine.parent + 4 * t);
    if (parent >= 0) add(fine.x + t * bytes, 1, coarse.x + (parent as usize) * bytes, bytes);
  }
  for (let t = fine.size; t-- > 0;) relax(fine, t, entry(fine.first, t + 1));
}
