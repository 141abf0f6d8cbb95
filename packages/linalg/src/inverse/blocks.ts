import { rowsBelow } from "../block-cholesky.js";
import type { BlockMatrix } from "../block-matrix.js";
import { planElimination } from "../elimination.js";
import type { Edges } from "../graph/matrix.js";
import { Network } from "../graph/network.js";
import { invertBlockTridiagonal, isBlockTridiagonal } from "./block-tridiagonal.js";
import { invertCoarsely, type InverseBlocks } from "./coarse.js";
import { invertSelected, type SelectedInverse } from "./selected.js";
import { anchored, smoothedMatrix, type Blocks, type Smoothing } from "./smoothed.js";

/** A factorisation of fewer multiplications is always made, */
const CHEAP_WORK = 4e7;
/** and so is one within this many times that of the diagonal blocks alone, as a cycle's is, */
const CHEAP_FILL = 10;
/** unless the factor has more entries than this. A few copies of it are held. */
const MOST_ENTRIES = 5e6;
/** Handling a block takes about as long as if it had this many more rows and columns. */
const OVERHEAD = 3;

/** A graph whose vertices each have some columns, and each column's weight in the smoothing. A missing one counts as 0. */
export interface SmoothedColumns extends Omit<Smoothing, "network"> {
  readonly graph: Edges;
}

/**
 * For a positive definite A = blockdiag(blocks) + smoothing. The result is exact where a factorisation is
 * cheap, and otherwise an approximation whose time and memory grow as the matrix does. Each call
 * of `blocks` must give a new array.
 */
export function inverseBlocks(
  { graph, ...smoothing }: SmoothedColumns,
  blocks: Blocks,
  cheapWork = CHEAP_WORK,
): InverseBlocks {
  function invert(level: Smoothing, own: Blocks): InverseBlocks {
    const method = exactMethod(level, cheapWork);
    if (!method) return invertCoarsely(level, own, invert);
    const selected = method(smoothedMatrix(level, own));
    return {
      isExact: true,
      inverse: (t) => selected.diagonal[t],
      sandwich(blocksOfB) {
        const diagonal = selected.sandwich(smoothedMatrix(level, blocksOfB));
        return (t) => diagonal[t];
      },
    };
  }
  const finest = { ...smoothing, network: Network.of(graph) };
  const found = invert(finest, anchored(finest, blocks));
  return { ...found, sandwich: (blocksOfB) => found.sandwich(anchored(finest, blocksOfB)) };
}

function exactMethod(
  { network, columns }: Smoothing,
  cheapWork: number,
): ((a: BlockMatrix) => SelectedInverse) | undefined {
  const sizes = columns.map(({ length }) => length);
  const total = (term: (n: number, t: number) => number): number =>
    sizes.reduce((sum, n, t) => sum + term(n, t), 0);
  if (2 * total((n) => n * n) > MOST_ENTRIES) return undefined;
  if (isBlockTridiagonal(network)) return invertBlockTridiagonal;

  const alone = total((n) => (n + OVERHEAD) ** 3);
  const mostWork = Math.max(cheapWork, CHEAP_FILL * alone);
  const plan = planElimination(network.size, network.edges, (mostWork / alone) * network.size);
  if (!plan) return undefined;
  const below = rowsBelow(sizes, plan);
  const isCheap =
    total((n, t) => n * (n + below[t]) ** 2) <= mostWork &&
    total((n, t) => n * (n + below[t])) <= MOST_ENTRIES;
  return isCheap ? (a) => invertSelected(a, plan) : undefined;
}
