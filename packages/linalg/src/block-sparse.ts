import { factorBlocks, rowsBelow } from "./block-cholesky.js";
import type { BlockMatrix, SlicedSolve, Solve } from "./block-matrix.js";
import { nextInflation } from "./cholesky.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { planElimination, type Elimination } from "./elimination.js";
import { atOnce, type Sliced } from "./sliced.js";

/** A factorisation of fewer multiplications is always taken, */
const CHEAP_WORK = 2e7;
/** and so is one that costs fewer passes over the diagonal blocks. */
const CHEAP_PASSES = 5000;

const plans = new WeakMap<BlockMatrix["edges"], Elimination | null>();

/**
 * A solver for a positive definite block matrix on any graph: block Cholesky in minimum-degree
 * order, or conjugate gradients where fill is heavy. The order is kept for each `edges` array.
 */
export function* factorInSlices(a: BlockMatrix): Sliced<SlicedSolve> {
  let plan = plans.get(a.edges);
  if (plan === undefined || (plan && plan.order.length !== a.sizes.length)) {
    plans.set(a.edges, (plan = planElimination(a.sizes.length, a.edges)));
  }
  if (!plan || isHeavy(a.sizes, plan)) return yield* conjugateGradients(a);
  for (let inflation = 0; ; inflation = nextInflation(inflation)) {
    const solve = yield* factorBlocks(a, plan, inflation);
    if (!solve) continue;
    return function* (b) {
      solve(b);
      yield b.length;
    };
  }
}

/** The same with no pauses. */
export function factorBlockSparse(a: BlockMatrix): Solve {
  const solve = atOnce(factorInSlices(a));
  return (b) => atOnce(solve(b));
}

function isHeavy(sizes: readonly number[], plan: Elimination): boolean {
  const below = rowsBelow(sizes, plan);
  const work = sizes.reduce((sum, n, t) => sum + n * below[t] ** 2, 0);
  const pass = sizes.reduce((sum, n) => sum + n * n, 0);
  return work > CHEAP_WORK && work > CHEAP_PASSES * pass;
}
