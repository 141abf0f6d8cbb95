// A matrix with a block of order K for each vertex, and −strength · diag(weights) for each edge.
// K is a multiple of 4. A vector holds K doubles a vertex. `bytes` is always 8 · K.

/** Addresses of arrays, in the order of FIELDS in src/graph/memory.ts. */
@unmanaged
export class Level {
  size: usize;
  bytes: usize;
  /** Vertex t's links are first[t] to first[t + 1], and from middle[t] they go to later vertices. */
  first: usize;
  middle: usize;
  neighbour: usize;
  strength: usize;
  /** Each vertex's aggregate on the next level, or −1. */
  parent: usize;
  /** Vertex t's block is diag(diagonal) plus the rows top[t] to top[t + 1] of `rows`: K of them are the matrix itself, and fewer are an F that gives FᵀF. */
  top: usize;
  rows: usize;
  diagonal: usize;
  weights: usize;
  /** The inverse of each block with its edges' part: K rows, or diag(reciprocal) − UᵀU. */
  inverse: usize;
  reciprocal: usize;
  /** Solution, right-hand side, and room for a column of blocks' worth of either. */
  x: usize;
  b: usize;
  scratch: usize;
  /** For a direct solve. Column c belongs to vertex order[c], and has the slots start[c] to start[c + 1], the diagonal first. */
  order: usize;
  start: usize;
  /** The column whose vertex is each slot's row, and the slot of each link, or −1 for its mirror. */
  rowOf: usize;
  slotOf: usize;
  factor: usize;
}

export function entry(array: usize, i: usize): usize {
  return load<u32>(array + i * 4) as usize;
}

/** y += factor · x */
export function add(y: usize, factor: f64, x: usize, bytes: usize): void {
  const f = f64x2.splat(factor);
  for (let j: usize = 0; j < bytes; j += 32) {
    v128.store(y + j, f64x2.add(v128.load(y + j), f64x2.mul(f, v128.load(x + j))));
    v128.store(y + j, f64x2.add(v128.load(y + j, 16), f64x2.mul(f, v128.load(x + j, 16))), 16);
  }
}

export function inner(a: usize, b: usize, bytes: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let j: usize = 0; j < bytes; j += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a + j), v128.load(b + j)));
    high = f64x2.add(high, f64x2.mul(v128.load(a + j, 16), v128.load(b + j, 16)));
  }
  low = f64x2.add(low, high);
  return f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
}

/** y += M·x, for a symmetric M of order K. */
export function addProduct(y: usize, matrix: usize, x: usize, bytes: usize): void {
  for (let j: usize = 0; j < bytes; j += 32) {
    let low = v128.load(y + j);
    let high = v128.load(y + j, 16);
    for (let i: usize = 0, at = matrix + j; i < bytes; i += 8, at += bytes) {
      const value = v128.load64_splat(x + i);
      low = f64x2.add(low, f64x2.mul(value, v128.load(at)));
      high = f64x2.add(high, f64x2.mul(value, v128.load(at, 16)));
    }
    v128.store(y + j, low);
    v128.store(y + j, high, 16);
  }
}

export function dot(a: usize, b: usize, bytes: usize): f64 {
  return inner(a, b, bytes);
}

export function addScaled(y: usize, factor: f64, x: usize, bytes: usize): void {
  add(y, factor, x, bytes);
}

/** y ← factor · y + x */
export function scaleAndAdd(y: usize, factor: f64, x: usize, bytes: usize): void {
  const f = f64x2.splat(factor);
  for (let j: usize = 0; j < bytes; j += 16) {
    v128.store(y + j, f64x2.add(v128.load(x + j), f64x2.mul(f, v128.load(y + j))));
  }
}

/** The sum of the strengths of vertex t's edges. */
export function degreeOf(level: Level, t: usize): f64 {
  let sum: f64 = 0;
  for (let e = entry(level.first, t); e < entry(level.first, t + 1); e++) {
    sum += load<f64>(level.strength + 8 * e);
  }
  return sum;
}

/** out ← A·x. The edges act on differences, so that a heavy weight does not swamp the blocks. */
export function multiplyLevel(level: Level, x: usize, out: usize): void {
  const bytes = level.bytes;
  const neighbour = level.neighbour;
  const strength = level.strength;
  for (let t: usize = 0; t < level.size; t++) {
    const own = x + t * bytes;
    const to = out + t * bytes;
    const from = entry(level.first, t);
    const end = entry(level.first, t + 1);
    for (let j: usize = 0; j < bytes; j += 32) {
      const low = v128.load(own + j);
      const high = v128.load(own + j, 16);
      let p = f64x2.splat(0);
      let q = p;
      for (let e = from; e < end; e++) {
        const other = x + entry(neighbour, e) * bytes + j;
        const a = v128.load64_splat(strength + 8 * e);
        p = f64x2.add(p, f64x2.mul(a, f64x2.sub(low, v128.load(other))));
        q = f64x2.add(q, f64x2.mul(a, f64x2.sub(high, v128.load(other, 16))));
      }
      const diagonal = level.diagonal + t * bytes + j;
      p = f64x2.mul(p, v128.load(level.weights + j));
      q = f64x2.mul(q, v128.load(level.weights + j, 16));
      v128.store(to + j, f64x2.add(p, f64x2.mul(low, v128.load(diagonal))));
      v128.store(to + j, f64x2.add(q, f64x2.mul(high, v128.load(diagonal, 16))), 16);
    }
    const count = entry(level.top, t + 1) - entry(level.top, t);
    let row = level.rows + entry(level.top, t) * bytes;
    if (count * 8 == bytes) addProduct(to, row, own, bytes);
    else
      for (let r: usize = 0; r < count; r++, row += bytes)
        add(to, inner(row, own, bytes), row, bytes);
  }
}

/** Adds vertex t's block, less its `diagonal`, to a matrix of order K. */
export function addBlock(level: Level, t: usize, matrix: usize): void {
  const bytes = level.bytes;
  const count = entry(level.top, t + 1) - entry(level.top, t);
  let row = level.rows + entry(level.top, t) * bytes;
  if (count * 8 == bytes) return add(matrix, 1, row, count * bytes);
  for (let r: usize = 0; r < count; r++, row += bytes) {
    for (let i: usize = 0; i < bytes; i += 8)
      add(matrix + (i >> 3) * bytes, load<f64>(row + i), row, bytes);
  }
}
