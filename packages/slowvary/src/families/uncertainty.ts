import { familyProblemOf, workingProblem, type ScaledRows } from "@slowvary/families";
import type { ModelData } from "@slowvary/model";
import { expectedTarget, recallWarnings, recordWarnings } from "@slowvary/model/core";
import {
  createWarning,
  squaresOf,
  type Problem,
  type ScaledData,
  type Warning,
} from "@slowvary/problem";
import type { Hyperparameters } from "@slowvary/tuning";
import {
  driftOf,
  factorsOf,
  normalQuantiles,
  sensitivityOf,
  unscaleErrors,
} from "@slowvary/uncertainty";
import type { Sensitivity } from "@slowvary/uncertainty";
import type { Evidence, SummedRows } from "../assess/evidence.js";
import { measured } from "../assess/intervals.js";

/** Counts are called overdispersed beyond this, if it is also so many standard errors above 1. */
const [OVERDISPERSED, SURELY] = [1.25, 3];

/** The errors and intervals of a deviance's fit, from its curvature. Empty if the numbers do not allow them. */
export function familyUncertainty(
  model: ModelData,
  evidence: Evidence,
  rows: ScaledRows,
): Partial<ModelData> & { readonly working: Problem } {
  const { prepared, choice, solved, sample } = evidence;
  const { support } = solved.solution;
  const chosen = {
    ...(choice.chosen as Hyperparameters),
    ridge: solved.refit ?? model.settings.ridge!,
  };
  const working = workingProblem(familyProblemOf(rows, chosen), solved.solution);
  const scaled = { ...prepared.scaled, regression: working };
  let sensitivity: Sensitivity;
  try {
    sensitivity = sensitivityOf(held(working), support);
  } catch (error) {
    if (error instanceof RangeError) return { working };
    throw error;
  }
  const covariance = sensitivity.covariance(support.map(() => 1));
  const errors = unscaleErrors(scaled, support, covariance);
  const drift = driftIn(model, scaled, evidence);
  const normal = { source: "normal", sizes: [0], quantiles: [normalQuantiles()], drift } as const;
  const shared = {
    ...errors,
    ...(!sensitivity.isExact && { approximateErrors: true as const }),
    working,
  };
  if (model.outcomes) {
    const factors = factorsOf(scaled, support, covariance);
    return { ...shared, intervals: { ...normal, spreads: support.map(() => 1), factors } };
  }

  const freedom = sensitivity.freedom();
  const leverages = prepared.dataset.counts.map(
    (count, t) => count && Math.min(1, freedom[t] / count),
  );
  const { dispersion, spare } = dispersionOf(model, sample!, leverages);
  // The root of a Poisson count has a standard deviation of about a half.
  const spreads = leverages.map(
    (leverage) => Math.sqrt(Math.max(1, dispersion) * (1 + leverage)) / 2,
  );
  const intervals = { ...normal, spreads, ...measured(model, evidence, leverages) };
  const warnings = recordWarnings([
    ...recallWarnings(model.warnings),
    ...overdispersion(dispersion, spare),
  ]);
  return { ...shared, intervals, dispersion, warnings };
}

/** A vertex's weight in the working problem is at least this, so that a capped intercept has a finite error. */
const LEAST_WEIGHT = 1e-3;

function held(working: Problem): Problem {
  const { intercept, features: D } = working;
  if (intercept === undefined) return working;
  const vertices = working.vertices.map((vertex) => {
    if (squaresOf(vertex, intercept) > 0) return vertex;
    const gram = new Float64Array(D * D);
    gram[intercept * (D + 1)] = LEAST_WEIGHT / working.graph.size;
    return { gram, xy: vertex.xy, yy: vertex.yy };
  });
  return { ...working, vertices };
}

/** On the scale of η, with each row weighted as in the working problem. */
function driftIn(
  model: ModelData,
  scaled: ScaledData,
  { prepared: { dataset } }: Evidence,
): number[] {
  const { vertices, intercept } = scaled.regression;
  const moments = dataset.moments.map((own, t) => ({
    ...own,
    rows: (intercept === undefined ? own.rows : squaresOf(vertices[t], intercept)) || 1,
  }));
  return driftOf(model, scaled, { ...dataset, moments }, 0);
}

/** Pearson's χ² over the degrees of freedom that the fit leaves. */
function dispersionOf(
  model: ModelData,
  { rows: { starts, target, weight }, fitted }: SummedRows,
  leverages: readonly number[],
): { dispersion: number; spare: number } {
  let [squares, spare, weights] = [0, 0, 0];
  leverages.forEach((leverage, t) => {
    for (let r = starts[t]; r < starts[t + 1]; r++) {
      const mean = expectedTarget(model, fitted[r], t);
      squares += mean > 0 ? (weight[r] * (target[r] - mean) ** 2) / mean : 0;
      spare += 1 - leverage;
      weights += weight[r] / target.length;
    }
  });
  const dispersion = squares / weights / spare;
  return { dispersion: spare >= 1 && Number.isFinite(dispersion) ? dispersion : 1, spare };
}

function overdispersion(dispersion: number, spare: number): Warning[] {
  if (dispersion < Math.max(OVERDISPERSED, 1 + SURELY * Math.sqrt(2 / spare))) return [];
  const [times, root] = [dispersion, Math.sqrt(dispersion)].map((value) =>
    Number(value.toPrecision(2)),
  );
  return [
    createWarning(
      `The counts are overdispersed: they vary ${times} times as much as Poisson counts do. Prediction intervals and the report's bands are wider to match; multiply the saved standard errors by ${root}.`,
      { code: "overdispersed", option: "family" },
    ),
  ];
}
