import { devianceAt, fittedBy, overallLevel, scaleLike, scaleSample } from "@slowvary/families";
import { vertexLevels } from "@slowvary/families";
import type { Rows, Sample, ScaledRows, Targets, VertexSample } from "@slowvary/families";
import { emptyMoments, repeatFit } from "@slowvary/problem";
import type { Intercept, Regression, Scale } from "@slowvary/problem";
import type { Fold, Scorer } from "../fold.js";

/** Some rows to fit, scaled by themselves, and others to predict. */
export interface FamilyFold {
  readonly training: ScaledRows;
  /** Scaled as `training` is. */
  readonly heldOut: Rows;
  /** The same rows as they were given, without their features. */
  readonly targets: readonly Targets[];
  /** The held-out deviance of predicting each vertex's training mean, and the overall one. */
  readonly meansError: number;
  readonly meanError: number;
}

/** `heldOut` has an entry for each vertex. Neither argument's features are kept. */
export function createFamilyFold(
  training: Sample,
  heldOut: readonly VertexSample[],
  scale: Scale,
  intercept: Intercept,
): FamilyFold {
  const { family, vertices } = training;
  const scaled = scaleSample(training, scale, intercept);
  const [levels, overall] = [vertexLevels(family, vertices), overallLevel(family, vertices)];
  return {
    training: scaled,
    heldOut: scaleLike(scaled, heldOut),
    targets: heldOut.map(({ y, weights, offsets }) => ({ y, weights, offsets })),
    meansError: devianceAt(family, heldOut, (t) => levels[t]),
    meanError: devianceAt(family, heldOut, () => overall),
  };
}

/** Each fold's held-out deviance. */
export function scorersOf(folds: readonly FamilyFold[]): Scorer[] {
  const { family, graph } = folds[0].training.regression;
  const level = overallLevel(
    family,
    folds.flatMap(({ targets }) => targets),
  );
  return folds.map(({ heldOut, targets, meanError }) => ({
    error(fit) {
      const isWhole = fit.support.length === graph.size;
      const whole = isWhole ? fit : repeatFit({ ...fit, objective: 0 }, graph.size);
      return fittedBy(family, heldOut, whole).deviance;
    },
    total: devianceAt(family, targets, () => level),
    meanError,
  }));
}

/** A fold for the Gaussian search, which fits the sums of a working problem and is scored by the true deviance. */
export function gaussianFold(
  { training, heldOut, meansError }: FamilyFold,
  scorer: Scorer,
  { graph, vertices }: Pick<Regression, "graph" | "vertices">,
): Fold {
  const { features, intercept, required, rows } = training.regression;
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
  const { starts, weights } = heldOut;
  const none = emptyMoments(1);
  return {
    training: { ...training, regression: { features, graph, vertices, intercept, required } },
    trainingRows: sum(rows.weights),
    heldOut: training.centres.map((_, t) => ({
      ...none,
      rows: sum(weights.subarray(starts[t], starts[t + 1])),
    })),
    count: weights.length,
    meansError,
    scorer,
  };
}
