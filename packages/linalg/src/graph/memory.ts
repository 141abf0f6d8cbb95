import { RESERVED, workspace, type Kernels } from "../simd.js";
import { writeBlock, type GraphMatrix } from "./matrix.js";
import type { Network } from "./network.js";

/** Those of Level in assembly/level.ts. */
const FIELDS = [
  ...["size", "bytes", "first", "middle", "neighbour", "strength", "parent", "top", "rows"],
  ...["diagonal", "weights", "inverse", "reciprocal", "x", "b", "scratch"],
  ...["order", "start", "rowOf", "slotOf", "factor"],
] as const;

/** A level in WASM memory: its fields, and their own address. */
export type Level = Record<(typeof FIELDS)[number] | "address", number>;

/** A matrix in WASM memory. The next one that is loaded overwrites it. */
export interface Loaded {
  readonly kernels: Kernels;
  readonly heap: Float64Array;
  /** From the graph itself to the coarsest, which has room for a factor. */
  readonly levels: readonly Level[];
  /** Addresses of free vectors. */
  readonly vectors: readonly number[];
}

const memory = /* @__PURE__ */ workspace();

/** The kernels work on four columns at a time. */
export function padded(columns: number): number {
  return 4 * Math.ceil(columns / 4);
}

/** Where each vertex's rows start: a factor's if it has under K / 2, and otherwise K for the block. */
export function rowStarts({ graph, grams, order, columns }: GraphMatrix): Int32Array {
  const K = padded(columns.length);
  const top = new Int32Array(graph.size + 1);
  for (let t = 0; grams && t < graph.size; t++) {
    const rows = (grams[t].factor?.length ?? Infinity) / order;
    top[t + 1] = top[t] + (2 * rows < K ? rows : K);
  }
  return top;
}

/** Hands out addresses, and remembers what to copy to them once the memory has its size. */
class Allocator {
  end = 8 * RESERVED;
  private readonly copies: [number, Int32Array | Float64Array][] = [];

  take(bytes: number): number {
    const address = this.end;
    this.end += 32 * Math.ceil(bytes / 32);
    return address;
  }

  put(values: Int32Array | Float64Array): number {
    this.copies.push([this.end, values]);
    return this.take(values.byteLength);
  }

  copyTo(heap: Float64Array): void {
    const words = new Int32Array(heap.buffer);
    for (const [address, values] of this.copies) {
      if (values instanceof Int32Array) words.set(values, address / 4);
      else heap.set(values, address / 8);
    }
  }
}

/** Loads a matrix with a level for each network. Null without WASM, or beyond its memory. */
export function load(
  matrix: GraphMatrix,
  top: Int32Array,
  networks: readonly Network[],
  vectors: number,
): Loaded | null {
  const K = padded(matrix.columns.length);
  const allocator = new Allocator();
  const weights = new Float64Array(K);
  weights.set(matrix.weights);
  const common = {
    bytes: 8 * K,
    weights: allocator.put(weights),
    scratch: allocator.take(8 * K * K),
  };
  const levels = networks.map((network, depth) => {
    const own = depth === 0 ? top : new Int32Array(network.size + 1);
    if (depth > 0 && matrix.grams) for (let t = 0; t < own.length; t++) own[t] = t * K;
    return place(allocator, network, own, common, depth === networks.length - 1);
  });
  const free = Array.from({ length: vectors }, () => allocator.take(8 * K * matrix.graph.size));
  const wasm = memory(allocator.end / 8);
  if (!wasm) return null;
  allocator.copyTo(wasm.heap);
  writeRows(matrix, top, wasm.heap, levels[0].rows / 8);
  // Ones on the padding's diagonal keep the matrix definite.
  writeVector(matrix.diagonal, matrix.columns.length, wasm.heap, levels[0].diagonal / 8, 1);
  return { ...wasm, levels, vectors: free };
}

function place(
  allocator: Allocator,
  network: Network,
  top: Int32Array,
  { bytes, weights, scratch }: Pick<Level, "bytes" | "weights" | "scratch">,
  coarsest: boolean,
): Level {
  const { size } = network;
  const pattern = coarsest ? network.pattern : null;
  const level = {
    size,
    bytes,
    first: allocator.put(network.first),
    middle: allocator.put(network.middle),
    neighbour: allocator.put(network.neighbour),
    strength: allocator.put(network.strength),
    parent: coarsest ? 0 : allocator.put(network.aggregates.parent),
    top: allocator.put(top),
    rows: allocator.take(top[size] * bytes),
    diagonal: allocator.take(size * bytes),
    weights,
    inverse: coarsest ? 0 : allocator.take(top[size] * bytes),
    reciprocal: coarsest ? 0 : allocator.take(size * bytes),
    x: allocator.take(size * bytes),
    b: allocator.take(size * bytes),
    scratch,
    order: pattern ? allocator.put(pattern.order) : 0,
    start: pattern ? allocator.put(pattern.start) : 0,
    rowOf: pattern ? allocator.put(pattern.rowOf) : 0,
    slotOf: pattern ? allocator.put(pattern.slotOf) : 0,
    factor: pattern ? allocator.take((pattern.rowOf.length * bytes * bytes) / 8) : 0,
    address: 0,
  };
  level.address = allocator.put(new Int32Array(FIELDS.map((field) => level[field])));
  return level;
}

function writeRows(matrix: GraphMatrix, top: Int32Array, heap: Float64Array, at: number): void {
  const { graph, grams, order, columns } = matrix;
  const k = columns.length;
  const K = padded(k);
  heap.fill(0, at, at + top[graph.size] * K);
  for (let t = 0; grams && t < graph.size; t++) {
    let to = at + top[t] * K;
    if (top[t + 1] - top[t] === K) {
      writeBlock(grams[t], matrix, heap, to, K);
      continue;
    }
    const factor = grams[t].factor!;
    for (let row = 0; row < factor.length; row += order, to += K) {
      for (let j = 0; j < k; j++) heap[to + j] = factor[row + columns[j]];
    }
  }
}

/** Copies a vector of k entries a vertex into the heap, padded. */
export function writeVector(
  from: Float64Array,
  k: number,
  heap: Float64Array,
  at: number,
  pad = 0,
): void {
  const K = padded(k);
  if (k === K) return heap.set(from, at);
  for (let i = 0, to = at; i < from.length; to += K) {
    for (let j = 0; j < k; j++) heap[to + j] = from[i++];
    for (let j = k; j < K; j++) heap[to + j] = pad;
  }
}

export function readVector(heap: Float64Array, at: number, k: number, size: number): Float64Array {
  const K = padded(k);
  if (k === K) return heap.slice(at, at + size * k);
  const vector = new Float64Array(size * k);
  for (let i = 0, from = at; i < vector.length; from += K) {
    for (let j = 0; j < k; j++) vector[i++] = heap[from + j];
  }
  return vector;
}
