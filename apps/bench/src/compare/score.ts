import { budgetsUsed, createGraph, readVector, supportOf } from "@slowvary/problem";
import type { Budgets, Edge } from "@slowvary/problem";
import type { Rows } from "./data/rows.js";
import type { Split } from "./data/split.js";
import type { Fitted } from "./methods/method.js";
import type { Metrics } from "./metrics.js";

type Coefficients = readonly ArrayLike<number>[];

export interface Known extends Split {
  readonly edges: readonly Edge[];
  /** The true coefficients, of synthetic data. */
  readonly truth?: Coefficients;
}

/** Every metric of a model, from its coefficients alone where they suffice. Throws if it is malformed. */
export function score(fitted: Fitted, known: Known): Metrics {
  const { test, edges, truth } = known;
  const intercepts = readVector("intercepts", fitted.intercepts, test.length);
  const coefficients = test.map(({ features }, t) =>
    readVector(`coefficients[${t}]`, fitted.coefficients?.[t], features),
  );
  const used = budgetsOf(coefficients, edges);
  const { objective, gap, cuts, tuningSeconds } = fitted;
  return {
    ...(truth && recovery(coefficients, truth)),
    ...prediction(coefficients, intercepts, known),
    ...used,
    ...(truth && budgetErrors(used, budgetsOf(truth, edges))),
    tuningSeconds: tuningSeconds || undefined,
    objective,
    gap: typeof gap === "number" ? 100 * gap : undefined,
    cuts: cuts?.count,
    cutMilliseconds: cuts?.count ? 1000 * cuts.secondsEach : undefined,
  };
}

function budgetsOf(coefficients: Coefficients, edges: readonly Edge[]): Budgets {
  const support = coefficients.map((beta) => supportOf(Array.from(beta, Math.abs), beta.length)[0]);
  return budgetsUsed(createGraph(coefficients.length, edges), support);
}

function budgetErrors(used: Budgets, truth: Budgets): Metrics {
  return {
    localError: Math.abs(used.local - truth.local),
    globalError: Math.abs(used.global - truth.global),
    changesError: Math.abs(used.changes - truth.changes),
  };
}

/** Over all (vertex, feature) pairs. */
function recovery(coefficients: Coefficients, truth: Coefficients): Metrics {
  let [error, pairs, relevant, found, right] = [0, 0, 0, 0, 0];
  truth.forEach((beta, t) => {
    for (let d = 0; d < beta.length; d++, pairs++) {
      const estimate = coefficients[t][d];
      error += Math.abs(estimate - beta[d]);
      if (beta[d] !== 0) relevant++;
      if (estimate !== 0) found++;
      if (beta[d] !== 0 && estimate !== 0) right++;
    }
  });
  return {
    mae: error / pairs,
    acc: relevant > 0 ? (100 * right) / relevant : undefined,
    fa: found > 0 ? (100 * (found - right)) / found : 0,
  };
}

function meanTarget(vertices: readonly Rows[]): number {
  const sum = vertices.reduce((total, { y }) => y.reduce((a, b) => a + b, total), 0);
  return sum / vertices.reduce((count, { y }) => count + y.length, 0);
}

/** R² against the test rows' own mean, and against each vertex's training mean. */
function prediction(
  coefficients: Coefficients,
  intercepts: Float64Array,
  { training, test }: Split,
): Metrics {
  const [testMean, trainingMean] = [meanTarget(test), meanTarget(training)];
  let [error, total, within] = [0, 0, 0];
  test.forEach(({ features, values, y }, t) => {
    const ownMean = training[t].y.length > 0 ? meanTarget([training[t]]) : trainingMean;
    y.forEach((target, r) => {
      let predicted = intercepts[t];
      for (let d = 0; d < features; d++) predicted += coefficients[t][d] * values[r * features + d];
      error += (target - predicted) ** 2;
      total += (target - testMean) ** 2;
      within += (target - ownMean) ** 2;
    });
  });
  return {
    testR2: total > 0 ? 1 - error / total : undefined,
    withinR2: within > 0 ? 1 - error / within : undefined,
  };
}
