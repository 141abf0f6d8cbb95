import { factorBlocks, rowsBelow } from "./block-cholesky.js";
import type { BlockMatrix, Solve } from "./block-matrix.js";
import { withInflation } from "./cholesky.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { planElimination, type Elimination } from "./elimination.js";

/** A factorisation of fewer multiplications is always taken, */
const CHEAP_WORK = 2e7;
/** and so is one that costs fewer passes over the diagonal blocks. */
const CHEAP_PASSES = 5000;

const plans = new WeakMap<BlockMatrix["edges"], Elimination | null>();

/**
 * A solver for a positive definite block matrix on any graph: block Cholesky in minimum-degree
 * order, or conjugate gradients where fill is heavy. The order is kept for each `edges` array.
 */
export function factorBlockSparse(a: BlockMatrix): Solve {
  let plan = plans.get(a.edges);
  if (plan === undefined || (plan && plan.order.length !== a.sizes.length)) {
    plans.set(a.edges, (plan = planElimination(a.sizes.length, a.edges)));
  }
  if (!plan || isHeavy(a.sizes, plan)) return conjugateGradients(a);
  return withInflation((inflation) => factorBlocks(a, plan, inflation));
}

function isHeavy(sizes: readonly number[], plan: Elimination): boolean {
  const below = rowsBelow(sizes, plan);
  const work = sizes.reduce((sum, n, t) => sum + n * below[t] ** 2, 0);
  const pass = sizes.reduce((sum, n) => sum + n * n, 0);
  return work > CHEAP_WORK && work > CHEAP_PASSES * pass;
}
