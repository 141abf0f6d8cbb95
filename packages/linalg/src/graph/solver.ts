import { multiplyBlocks } from "../block-matrix.js";
import { factorBlockSparse } from "../block-sparse.js";
import { withInflation } from "../cholesky.js";
import { dot } from "../dense.js";
import { blockMatrixOf, type GraphMatrix } from "./matrix.js";
import { load, padded, readVector, rowStarts, writeVector, type Loaded } from "./memory.js";
import { Network } from "./network.js";

/** When an iterative solve may stop. A direct one takes no notice. */
export interface Accuracy {
  readonly start?: Float64Array;
  /** About how far `gain` may fall short of its maximum. Default: only by rounding. */
  readonly tolerance?: number;
  readonly steps?: number;
}

export interface GraphSolver {
  /** Whether it factors the matrix, and so is exact but for rounding. */
  readonly direct: boolean;
  /** Roughly the multiplications so far. */
  readonly work: number;
  /** x ≈ A⁻¹b, and gain = 2bᵀx − xᵀAx, which for any x is at most bᵀA⁻¹b. */
  solve(b: Float64Array, accuracy?: Accuracy): { x: Float64Array; gain: number };
}

/** A factorisation of fewer multiplications is always taken, */
const CHEAP_WORK = 3e6;
/** and so is one that costs fewer passes over the matrix, which is what an iterative solve takes. */
const CHEAP_PASSES = 150;
/** The coarsest level's factorisation may cost this many passes. */
const COARSE_PASSES = 10;
/** A step of conjugate gradients takes about as long as this many passes' multiplications would in a factorisation. */
const STEP_PASSES = 8;
const MOST_STEPS = 500;
/** The error in `gain`, as a share of it, that counts as rounding. Errors in x are its square root. */
const ROUNDING = 1e-26;

/** The solver whose matrix is in WASM memory. Another loads its own again before it solves. */
let resident: { solver: WasmSolver; loaded: Loaded } | undefined;

/**
 * A solver for a positive definite matrix: block Cholesky where fill is light, and otherwise conjugate
 * gradients under aggregation multigrid, whose time and memory grow as the matrix does.
 */
export function graphSolver(matrix: GraphMatrix): GraphSolver {
  const solver = new WasmSolver(matrix);
  return matrix.columns.length > 0 && solver.prepare() ? solver : plainSolver(matrix);
}

/** A solver for the matrix, if a factorisation within `mostWork` shows it to be positive definite. */
export function isDefinite(matrix: GraphMatrix, mostWork: number): GraphSolver | null {
  const network = Network.of(matrix.graph);
  if (!(factorWork(network, padded(matrix.columns.length)) < mostWork)) return null;
  const solver = new WasmSolver(matrix, true);
  return solver.prepare() ? solver : null;
}

function factorWork({ pattern }: Network, K: number): number {
  return pattern ? pattern.products * K ** 3 : Infinity;
}

class WasmSolver implements GraphSolver {
  readonly direct: boolean;
  work = 0;
  private readonly top: Int32Array;
  private readonly networks: Network[];
  /** Multiplications: for a product with the matrix, to prepare, and for a solve with the factor. */
  private readonly costs: { pass: number; prepare: number; substitute: number };

  /** With `strict`, the solver is direct, and does not excuse a matrix that rounding has made indefinite. */
  constructor(
    private readonly matrix: GraphMatrix,
    private readonly strict = false,
  ) {
    const K = padded(matrix.columns.length);
    let network = Network.of(matrix.graph);
    this.top = rowStarts(matrix);
    const rows = this.top[network.size];
    const pass = K * (rows + network.size + network.neighbour.length);
    const inversion = 3 * rows * K * Math.min(K, 1 + rows / network.size);
    this.direct = strict || factorWork(network, K) <= CHEAP_WORK + CHEAP_PASSES * pass + inversion;
    this.networks = [network];
    while (!this.direct && (this.networks.length === 1 || !isCheap(network))) {
      this.networks.push((network = network.aggregates.coarse));
    }
    function isCheap(coarse: Network): boolean {
      return coarse.neighbour.length === 0 || factorWork(coarse, K) <= COARSE_PASSES * pass;
    }
    this.costs = {
      pass,
      prepare: STEP_PASSES * pass + factorWork(network, K) + (this.direct ? 0 : inversion),
      substitute: 4 * network.pattern!.rowOf.length * K * K,
    };
  }

  /** Loads the matrix and factors it, unless it is there already. Null if that fails. */
  prepare(): Loaded | null {
    if (resident?.solver === this) return resident.loaded;
    resident = undefined;
    const loaded = load(this.matrix, this.top, this.networks, this.direct ? 1 : 4);
    if (!loaded) return null;
    this.work += this.costs.prepare;
    const { kernels, levels } = loaded;
    for (let depth = 1; depth < levels.length; depth++) {
      kernels.coarsen(levels[depth - 1].address, levels[depth].address);
      kernels.invertBlocks(levels[depth - 1].address);
    }
    const factor = (inflation: number): number | null =>
      kernels.factorLevel(levels.at(-1)!.address, inflation) || null;
    if (!(this.strict ? factor(0) : withInflation(factor))) return null;
    resident = { solver: this, loaded };
    return loaded;
  }

  solve(b: Float64Array, accuracy: Accuracy = {}): { x: Float64Array; gain: number } {
    // It has fitted once, and the memory never shrinks.
    const loaded = this.prepare()!;
    const { kernels, heap, levels, vectors } = loaded;
    const [fine] = levels;
    const k = this.matrix.columns.length;
    const bytes = fine.size * fine.bytes;
    const [product, x = fine.x, target = fine.b] = vectors;
    writeVector(b, k, heap, target / 8);
    if (this.direct) kernels.solveLevel(fine.address);
    else this.iterate(loaded, accuracy);
    kernels.multiplyLevel(fine.address, x, product);
    this.work += this.costs.substitute + 2 * this.costs.pass;
    const gain = 2 * kernels.dot(target, x, bytes) - kernels.dot(x, product, bytes);
    return { x: readVector(heap, x / 8, k, fine.size), gain };
  }

  /** Preconditioned conjugate gradients. The residual is the finest level's b, so a V-cycle reads it in place. */
  private iterate(loaded: Loaded, { start, tolerance = 0, steps = MOST_STEPS }: Accuracy): void {
    const { kernels, heap, levels, vectors } = loaded;
    const [product, x, target, direction] = vectors;
    const { address, b: residual, x: correction, size: vertices, bytes: width } = levels[0];
    const bytes = vertices * width;
    heap.copyWithin(residual / 8, target / 8, (target + bytes) / 8);
    heap.fill(0, direction / 8, (direction + bytes) / 8);
    if (start) {
      writeVector(start, this.matrix.columns.length, heap, x / 8);
      kernels.multiplyLevel(address, x, product);
      kernels.addScaled(residual, -1, product, bytes);
    } else {
      heap.fill(0, x / 8, (x + bytes) / 8);
    }
    let gain = Math.abs(kernels.dot(x, target, bytes));
    for (let step = 0, previous = Infinity; step < steps; step++) {
      cycle(loaded);
      this.work += STEP_PASSES * this.costs.pass + this.costs.substitute;
      // rᵀM⁻¹r, where M is near A, so this is near what is left to gain.
      const left = kernels.dot(residual, correction, bytes);
      kernels.scaleAndAdd(direction, left / previous, correction, bytes);
      kernels.multiplyLevel(address, direction, product);
      const length = left / kernels.dot(direction, product, bytes);
      if (!(length > 0 && length < Infinity)) return;
      kernels.addScaled(x, length, direction, bytes);
      gain += length * left;
      if (left <= tolerance + ROUNDING * gain) return;
      kernels.addScaled(residual, -length, product, bytes);
      previous = left;
    }
  }
}

/** One V-cycle, from the finest level's b to its x. */
function cycle({ kernels, levels }: Loaded): void {
  const last = levels.length - 1;
  for (let depth = 0; depth < last; depth++)
    kernels.relaxDown(levels[depth].address, levels[depth + 1].address);
  kernels.solveLevel(levels[last].address);
  for (let depth = last - 1; depth >= 0; depth--)
    kernels.relaxUp(levels[depth].address, levels[depth + 1].address);
}

/** Where WASM does not run. */
function plainSolver(matrix: GraphMatrix): GraphSolver {
  const blocks = blockMatrixOf(matrix);
  const solve = factorBlockSparse(blocks);
  return {
    direct: true,
    work: (matrix.graph.size + matrix.graph.edges.length) * padded(matrix.columns.length) ** 3,
    solve(b) {
      const [x, product] = [b.slice(), new Float64Array(b.length)];
      solve(x);
      multiplyBlocks(blocks, x, product);
      return { x, gain: 2 * dot(b, x) - dot(x, product) };
    },
  };
}
