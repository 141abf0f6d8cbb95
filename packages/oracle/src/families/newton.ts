import { atOnce, dot, type Sliced } from "@slowvary/linalg";
import { gather, smoothOf, spread, usedFeatures } from "@slowvary/problem";
import type { Fit, Regression, Support } from "@slowvary/problem";
import { multiplyLaplacian } from "../shared/columns.js";
import { sharedFeatures } from "../shared/system.js";
import { fitInSlices, SupportSystem } from "../support-system.js";
import { interceptsOf, withCaps } from "./intercepts.js";
import { correlate, everywhere, fittedBy } from "./rows.js";
import type { Coefficients, FamilyRegression, Rows } from "./rows.js";
import { levelled, supple } from "./stiff.js";
import { rootWeights, weightedStatistics, withStatistics } from "./working.js";

/** A step that promises this share of the objective is the last. It leaves about that share's square. */
const LAST_GAIN = 1e-10;
/** Under separation η grows by about 1 a step, until the ridge holds it. */
const MOST_STEPS = 200;
/** A step must gain this share of what it promises, or it is shortened by that factor, down to this length. */
const [ENOUGH, SHORTEN, SHORTEST] = [1e-3, 0.3, 1e-35];
/** A row's exponential and logarithm take about as long as this many multiplications. */
export const ROW_WORK = 60;

export interface NewtonOptions {
  /** Coefficients to start from, on any support. */
  readonly start?: Coefficients;
  /** In the support's order, each above 0: a coefficient's ridge is divided by it. Default: ones. */
  readonly z?: Float64Array;
  /** The share of the objective at which a step is the last. Default: one that leaves only rounding. */
  readonly tolerance?: number;
}

/** The best coefficients on a support, which holds the intercept if there is one. Trusts its input. */
export function fitFamily(
  regression: FamilyRegression,
  support: Support,
  options?: NewtonOptions,
): Fit {
  return atOnce(fitFamilyInSlices(regression, support, options));
}

export function* fitFamilyInSlices(
  regression: FamilyRegression,
  support: Support,
  { start, z, tolerance = LAST_GAIN }: NewtonOptions = {},
): Sliced<Fit> {
  const D = regression.features;
  const lighter = supple(regression);
  const newton = new Newton(lighter, support, z);
  const given = start && gather(support, D, spread(start.support, D, start.coefficients));
  const near = given && newton.at(given);
  // A start that has lost a feature, or was capped, can be far worse than none.
  const isBetter = near && near.objective <= devianceAtOrigin(regression);
  let point = isBetter ? near : newton.at(new Float64Array(newton.size));
  for (let step = 0; step < MOST_STEPS && newton.size > 0; step++) {
    const { direction, gain } = yield* newton.directionAt(point);
    const isLast = !(gain > tolerance * point.objective);
    const next = yield* newton.along(point, direction, gain);
    point = next ?? point;
    if (isLast || !next) break;
  }
  const fit = { support, coefficients: point.beta, objective: point.objective };
  return withCaps(regression, stiffened(regression, lighter, fit, z));
}

/** A fit of `lighter`, which `supple` made of a regression, as a fit of that regression. */
export function stiffened(
  regression: FamilyRegression,
  lighter: FamilyRegression,
  fit: Fit,
  z?: Float64Array,
): Fit {
  if (lighter === regression) return fit;
  const newton = new Newton(regression, fit.support, z);
  const [kept, flat] = [newton.at(fit.coefficients), newton.at(levelled(regression, lighter, fit))];
  const { beta, objective } = kept.objective < flat.objective ? kept : flat;
  return { support: fit.support, coefficients: beta, objective };
}

const atOrigin = new WeakMap<Rows, number>();

/** The objective of coefficients that are all 0. */
function devianceAtOrigin(regression: FamilyRegression): number {
  const { rows } = interceptsOf(regression);
  if (!atOrigin.has(rows)) {
    const none = {
      support: everywhere([], regression.graph.size),
      coefficients: new Float64Array(0),
    };
    atOrigin.set(rows, fittedBy(regression.family, rows, none).deviance);
  }
  return atOrigin.get(rows)!;
}

/** Coefficients in the support's order, with what they give. */
interface Point {
  readonly beta: Float64Array;
  readonly objective: number;
  readonly means: Float64Array;
  /** Half the penalty's gradient. */
  readonly pull: Float64Array;
}

/** The steps of Newton's method, on a problem cut down to the features in use. */
class Newton {
  readonly size: number;
  private readonly regression: FamilyRegression;
  private readonly support: Support;

  constructor(
    whole: FamilyRegression,
    support: Support,
    private readonly z: Float64Array | undefined,
  ) {
    const shared = sharedFeatures(support);
    const used = shared ?? usedFeatures(support);
    const { rows } = interceptsOf(whole);
    this.regression = {
      ...whole,
      features: used.length,
      rows: { ...rows, columns: used.map((d) => rows.columns[d]) },
      intercept: whole.intercept === undefined ? undefined : used.indexOf(whole.intercept),
    };
    this.support = shared
      ? everywhere([...used.keys()], support.length)
      : support.map((selected) => selected.map((d) => used.indexOf(d)));
    this.size = support.reduce((sum, selected) => sum + selected.length, 0);
  }

  at(beta: Float64Array): Point {
    const { regression, support, z } = this;
    const { family, rows, graph, features: D, ridge, intercept } = regression;
    const { means, deviance } = fittedBy(family, rows, { support, coefficients: beta });
    const all = spread(support, D, beta);
    const bend = multiplyLaplacian(graph, all, D);
    const smooths = Float64Array.from({ length: D }, (_, d) => smoothOf(regression, d));
    const pull = new Float64Array(beta.length);
    let objective = deviance;
    for (let t = 0, k = 0; t < support.length; t++) {
      for (const d of support[t]) {
        const shrinkage = d === intercept ? 0 : (ridge * beta[k]) / (z ? z[k] : 1);
        objective += shrinkage * beta[k];
        pull[k++] = shrinkage + smooths[d] * bend[t * D + d];
      }
    }
    // From differences, so that a heavy weight does not magnify rounding.
    for (const [s, t] of graph.edges)
      for (let d = 0; d < D; d++) objective += smooths[d] * (all[s * D + d] - all[t * D + d]) ** 2;
    return { beta, objective, means, pull };
  }

  /** It solves for the step rather than its end, so that an error in the solve only slows the descent. */
  *directionAt({ means, pull }: Point): Sliced<{ direction: Float64Array; gain: number }> {
    const { regression, support } = this;
    const { rows, features: D } = regression;
    const residuals = new Float64Array(means.length);
    for (let i = 0; i < means.length; i++) residuals[i] = rows.weights[i] * (rows.y[i] - means[i]);
    const slopes = gather(support, D, correlate(rows, support, residuals));
    for (let k = 0; k < slopes.length; k++) slopes[k] -= pull[k];
    const roots = rootWeights(regression, rows, means);
    const vertices = yield* weightedStatistics(rows, roots, support, spread(support, D, slopes));
    const direction = yield* this.solve(withStatistics(regression, vertices));
    return { direction, gain: dot(slopes, direction) };
  }

  private *solve(working: Regression): Sliced<Float64Array> {
    const { support, z } = this;
    if (!z) return (yield* fitInSlices(working, support)).coefficients;
    const ridges = new Float64Array(support.length * working.features).fill(working.ridge);
    return (yield* new SupportSystem(working, support, ridges).solveAt(z)).beta;
  }

  /** The first point along a direction that gains enough, or null if rounding hides every gain. */
  *along(from: Point, direction: Float64Array, gain: number): Sliced<Point | null> {
    const { rows, features } = this.regression;
    const rounding = LAST_GAIN * from.objective;
    for (let length = 1; length > SHORTEST; length *= SHORTEN) {
      const point = this.at(from.beta.map((value, k) => value + length * direction[k]));
      yield rows.y.length * (ROW_WORK + features);
      const isFine = !(length * gain > rounding);
      const wanted = isFine ? -rounding : ENOUGH * length * gain;
      if (from.objective - point.objective >= wanted) return isFine && length < 1 ? null : point;
      if (isFine) break;
    }
    return null;
  }
}
