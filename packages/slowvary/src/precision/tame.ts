import { balancingWeights, fitSupport, ROUNDING, stiffnessOf, SUPPLE } from "@slowvary/oracle/core";
import { budgetsUsed, type Problem, type Support } from "@slowvary/problem";
import { collapsed, collapseLoss } from "./collapse.js";
import { rescaled } from "./rescale.js";
import { softened } from "./soften.js";
import { compose, type Coefficients, type Surrogate } from "./surrogate.js";

/** Softening errs by about the inverse of its stiffness, and rounding by ε times it; here they meet. */
export const STIFFNESS = 1e8;
/** Collapsing may use up this share of the gap, and never more than it has of the default gap. */
const [GAP_SHARE, MOST_LOSS] = [0.25, 2.5e-5];

export interface Taming {
  readonly gap: number;
  readonly stiffness?: number;
  readonly mayCollapse?: boolean;
}

/** What the solvers are given in a problem's place. For an ordinary one, that is the problem itself. */
export function tame(
  original: Problem,
  { gap, stiffness = STIFFNESS, mayCollapse = true }: Taming,
): Surrogate {
  const outer = rescaled(original);
  const { problem } = outer;
  const balancing = balancingWeights(problem);
  const own = stiffnessOf(problem, balancing);
  const loss = own > SUPPLE && mayCollapse ? collapseLoss(problem) : Infinity;
  const collapses = loss <= Math.min(MOST_LOSS, Math.max(GAP_SHARE * gap, ROUNDING * own));
  return compose(
    outer,
    collapses ? collapsed(problem, loss) : softened(problem, balancing, stiffness),
  );
}

/** The best coefficients on a support, under any weights. */
export function fitTamed(problem: Problem, support: Support): Coefficients {
  const mayCollapse = budgetsUsed(problem.graph, support).changes === 0;
  const surrogate = tame(problem, { gap: 0, mayCollapse });
  return surrogate.restore(fitSupport(surrogate.problem, surrogate.reduce(support)));
}
