import { definiteFactor, invertCholesky } from "../cholesky.js";
import { submatrix } from "../dense.js";
import { productOf, viewOf, type View } from "../product.js";
import { addToDiagonal, pullOn, type Blocks, type Smoothing } from "./smoothed.js";

/** The diagonal blocks of A⁻¹ and of A⁻¹BA⁻¹, where A and B are some blocks plus the same smoothing. */
export interface InverseBlocks {
  /** But for rounding. */
  readonly isExact: boolean;
  readonly inverse: Blocks;
  sandwich(blocksOfB: Blocks): Blocks;
}

/** So many entries of the vertices' own inverses are kept. The rest are found again when needed. */
const KEPT_ENTRIES = 1e7;
/**
 * An aggregate is about three vertices across, so the edges between aggregates should keep about a third of
 * their strength. This takes them there from the half that they keep for the solver.
 */
const WEAKENING = 0.7;

/**
 * An approximation from the graph of aggregates, which `invert` handles. Read A⁻¹ as a covariance, and let
 * each vertex hang from its aggregate by the pull P that holds it to its neighbours. With its own block G and
 * W = (G + P)⁻¹, it adds P·W·G to the aggregate's block. If that has the covariance Z, it has W + W·P·Z·P·W.
 */
export function invertCoarsely(
  smoothing: Smoothing,
  blocks: Blocks,
  invert: (smoothing: Smoothing, blocks: Blocks) => InverseBlocks,
): InverseBlocks {
  const { network, columns, weights } = smoothing;
  const { parent, coarse } = network.aggregates;
  const members = Array.from({ length: coarse.size }, (): number[] => []);
  parent.forEach((aggregate, t) => members[aggregate]?.push(t));
  const united = members.map((some) =>
    [...new Set(some.flatMap((t) => columns[t]))].sort((a, b) => a - b),
  );
  const places = columns.map((own, t) => own.map((d) => united[parent[t]]?.indexOf(d)));
  const pulls = columns.map((_, t) => pullOn(smoothing, t));

  const inverses: View[] = [];
  let kept = 0;
  function inverseAt(t: number): View {
    if (inverses[t]) return inverses[t];
    const n = columns[t].length;
    const W = viewOf(definiteFactor(addToDiagonal(blocks(t), pulls[t]), n), n);
    invertCholesky(W.values, n);
    return (kept += n * n) <= KEPT_ENTRIES ? (inverses[t] = W) : W;
  }

  function summed(shareAt: Blocks): Blocks {
    const sums = members.map((some, aggregate) => {
      const n = united[aggregate].length;
      const sum = new Float64Array(n * n);
      for (const t of some) addSymmetric(sum, n, places[t], shareAt(t));
      // A column that nothing pulls is of no account above, but must not make the matrix singular.
      for (let i = 0; i < n * n; i += n + 1) sum[i] ||= 1;
      return sum;
    });
    return (aggregate) => sums[aggregate].slice();
  }
  const shareOfA: Blocks = (t) => {
    const W = inverseAt(t);
    return scaleRows(productOf(W, viewOf(blocks(t), W.rows)).values, pulls[t]);
  };
  // The derivative of that share as A moves toward B: P·W·G + P·W·(B's block − G)·W·P.
  const shareOfB = (blocksOfB: Blocks, t: number): Float64Array => {
    const [W, G, excess, pull] = [inverseAt(t), blocks(t), blocksOfB(t), pulls[t]];
    const n = W.rows;
    for (let k = 0; k < n * n; k++) excess[k] -= G[k];
    const right = productOf(viewOf(excess, n), W).values;
    for (let k = 0; k < n * n; k++) G[k] += right[k] * pull[k % n];
    return scaleRows(productOf(W, viewOf(G, n)).values, pull);
  };

  function refined(own: Blocks, ofAggregates: Blocks): Blocks {
    const known: Float64Array[] = [];
    return (t) => {
      const [n, aggregate, pull, W] = [columns[t].length, parent[t], pulls[t], inverseAt(t)];
      const middle = addToDiagonal(own(t), pull);
      if (aggregate >= 0) {
        known[aggregate] ??= ofAggregates(aggregate);
        const around = submatrix(known[aggregate], united[aggregate].length, places[t]);
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n; j++) middle[i * n + j] += pull[i] * around[i * n + j] * pull[j];
      }
      return productOf(W, productOf(viewOf(middle, n), W)).values;
    };
  }

  const weaker = Float64Array.from(weights, (weight) => WEAKENING * weight);
  const above = invert({ network: coarse, columns: united, weights: weaker }, summed(shareOfA));
  return {
    isExact: network.edges.length === 0,
    inverse: refined(blocks, above.inverse),
    sandwich: (blocksOfB) =>
      refined(blocksOfB, above.sandwich(summed((t) => shareOfB(blocksOfB, t)))),
  };
}

function scaleRows(block: Float64Array, factors: Float64Array): Float64Array {
  const n = factors.length;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) block[i * n + j] *= factors[i];
  return block;
}

/** Adds a block, symmetric but for rounding, to the rows and columns `places` of an n × n matrix. */
function addSymmetric(
  sum: Float64Array,
  n: number,
  places: readonly number[],
  block: Float64Array,
): void {
  const k = places.length;
  for (let i = 0; i < k; i++) {
    for (let j = 0; j < k; j++)
      sum[places[i] * n + places[j]] += (block[i * k + j] + block[j * k + i]) / 2;
  }
}
