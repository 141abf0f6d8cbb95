import { definiteFactor, invertCholesky } from "../cholesky.js";
import { submatrix } from "../dense.js";
import { COARSE_STRENGTH } from "../graph/network.js";
import { productOf, viewOf } from "../product.js";
import { addSmoothing, pullOn, type Blocks, type Smoothing } from "./smoothed.js";

/** The diagonal blocks of A⁻¹ and of A⁻¹BA⁻¹, where A and B are some blocks plus the same smoothing. */
export interface InverseBlocks {
  /** But for rounding. */
  readonly isExact: boolean;
  readonly inverse: Blocks;
  sandwich(blocksOfB: Blocks): Blocks;
}

/**
 * An approximation from the graph of aggregates, which `invert` handles. Read A⁻¹ as a covariance. Given
 * its neighbours, a vertex has the covariance W = Aₜₜ⁻¹, and a mean of W·P times their mean, for the
 * pull P toward them. If their mean varies as the aggregate does, with Z, the whole is W + W·P·Z·P·W.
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
  const placesOf = (t: number): number[] => columns[t].map((d) => united[parent[t]].indexOf(d));

  const summed = (own: Blocks): Blocks => {
    return (aggregate) => {
      const n = united[aggregate].length;
      const sum = new Float64Array(n * n);
      for (const t of members[aggregate]) addAt(sum, n, placesOf(t), own(t));
      return sum;
    };
  };
  const refined = (own: Blocks, ofAggregates: Blocks): Blocks => {
    const known: Float64Array[] = [];
    return (t) => {
      const [n, aggregate, pull] = [columns[t].length, parent[t], pullOn(smoothing, t)];
      const middle = addSmoothing(own(t), smoothing, t, pull);
      if (aggregate >= 0) {
        known[aggregate] ??= ofAggregates(aggregate);
        const around = submatrix(known[aggregate], united[aggregate].length, placesOf(t));
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n; j++) middle[i * n + j] += pull[i] * around[i * n + j] * pull[j];
      }
      const W = viewOf(definiteFactor(addSmoothing(blocks(t), smoothing, t, pull), n), n);
      invertCholesky(W.values, n);
      return productOf(W, productOf(viewOf(middle, n), W)).values;
    };
  };

  // An aggregate's middle is further from a neighbour at 0, as it is from any other.
  const anchors = members.map((some, aggregate) => {
    const sum = new Float64Array(united[aggregate].length);
    for (const t of some)
      placesOf(t).forEach((at, i) => (sum[at] += COARSE_STRENGTH * smoothing.anchors[t][i]));
    return sum;
  });
  const above = invert({ network: coarse, columns: united, weights, anchors }, summed(blocks));
  return {
    isExact: network.edges.length === 0,
    inverse: refined(blocks, above.inverse),
    sandwich: (blocksOfB) => refined(blocksOfB, above.sandwich(summed(blocksOfB))),
  };
}

/** Adds a block to the rows and columns `places` of an n × n matrix. */
function addAt(sum: Float64Array, n: number, places: readonly number[], block: Float64Array): void {
  const k = places.length;
  for (let i = 0; i < k; i++)
    for (let j = 0; j < k; j++) sum[places[i] * n + places[j]] += block[i * k + j];
}
