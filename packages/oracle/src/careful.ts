// The public oracle's arithmetic, for any weights and scales.
import { addScaled, atOnce, dot } from "@slowvary/linalg";
import { gather, InputError, spread, supportOf } from "@slowvary/problem";
import type { Offset, Regression } from "@slowvary/problem";
import { costOf, NEGLIGIBLE } from "./cost.js";
import { cutAt, residualAt } from "./cut.js";
import { evaluate, type Evaluation } from "./evaluate.js";
import { stiffnessOf, SUPPLE } from "./stiffness.js";
import { SupportSystem } from "./support-system.js";
import { checkCancellation, checkOffsets, variationOf } from "./uncentred.js";

/** Beyond this, so little of a Gram matrix is left in its sum with the smoothing that refinement fails. */
const STIFFEST = 1e13;
/** Each gains the digits that the stiffness leaves, which are two at least. */
const REFINEMENTS = 6;
/** As a share of the value: how far below it the cut may pass where the smoothing is stiff. */
const LOOSEST = 1e-6;
const ADVICE = "Centre the columns.";

/** `evaluate`, which refines its answer where the smoothing is stiff, and refuses what rounding hides. */
export function carefulEvaluator(
  regression: Regression,
  delta: Float64Array,
  offsets: readonly Offset[],
): (z: Float64Array) => Evaluation {
  const { features: D, ridge, smooth, graph } = regression;
  const stiffness = stiffnessOf(regression);
  if (stiffness > STIFFEST) throw tooStiff();
  if (graph.neighbours.some(({ length }) => ridge + smooth * length === Infinity))
    throw outOfRange();
  checkOffsets(regression, offsets, ADVICE);
  const variation = variationOf(regression, offsets);
  return (z) => {
    const result =
      stiffness > SUPPLE ? refined(regression, delta, z) : evaluate(regression, delta, z);
    const { value, constant, gradient, coefficients } = result;
    if (!Number.isFinite(value + constant) || !gradient.every(Number.isFinite)) throw outOfRange();
    const support = supportOf(z, D);
    const { size } = costOf(regression, {
      support,
      coefficients: gather(support, D, coefficients),
    });
    checkCancellation({ objective: value, size }, variation, offsets, ADVICE);
    const looseness = value - constant - dot(gradient, z);
    if (stiffness > SUPPLE && looseness > LOOSEST * Math.abs(value) + NEGLIGIBLE * variation)
      throw tooStiff();
    return result;
  };
}

/** Iterative refinement, with residuals that take the differences between neighbours first. */
function refined(regression: Regression, delta: Float64Array, z: Float64Array): Evaluation {
  const D = regression.features;
  const support = supportOf(z, D);
  const system = new SupportSystem(regression, support, delta);
  const own = gather(support, D, z);
  const { beta, solve } = atOnce(system.solveAt(own));
  /** What a fractional z adds to the diagonal, times β. */
  const pulls = (): Float64Array =>
    beta.map((b, k) => (system.delta[k] * b) / own[k] - system.delta[k] * b);
  for (let round = 0; round < REFINEMENTS; round++) {
    const step = gather(support, D, residualByDifferences(regression, spread(support, D, beta)));
    addScaled(step, -1, pulls());
    atOnce(solve(step));
    addScaled(beta, 1, step);
  }
  const coefficients = spread(support, D, beta);
  const value = costOf(regression, { support, coefficients: beta }).objective + dot(pulls(), beta);
  const cut = cutAt(
    regression,
    delta,
    coefficients,
    residualByDifferences(regression, coefficients),
  );
  return { value, coefficients, ...cut };
}

function residualByDifferences(regression: Regression, beta: Float64Array): Float64Array {
  const { features: D, graph, smooth } = regression;
  const residual = residualAt({ ...regression, smooth: 0 }, beta);
  for (const [s, t] of graph.edges) {
    for (let d = 0; d < D; d++) {
      const pull = smooth * (beta[s * D + d] - beta[t * D + d]);
      residual[s * D + d] -= pull;
      residual[t * D + d] += pull;
    }
  }
  return residual;
}

function tooStiff(): InputError {
  return new InputError(
    "smooth outweighs the rows and the ridge so far that rounding hides the gradient.",
    {
      code: "out-of-range",
      option: "smooth",
      advice: "Lower it; or for equal coefficients, put all the rows at one vertex.",
    },
  );
}

function outOfRange(): InputError {
  return new InputError(
    "The cost or its gradient, which is divided by the ridge, is beyond the largest number, 1e308.",
    {
      code: "out-of-range",
      option: "ridge",
      advice: "Bring the weights and the columns nearer to 1.",
    },
  );
}
