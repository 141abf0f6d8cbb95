import { addScaled } from "@slowvary/linalg";
import { fitSupport } from "@slowvary/oracle/core";
import { createGraph, type Regression } from "@slowvary/problem";
import { heldOutError, type Fold } from "./fold.js";
import { rung, stepOf, unitOf, walk } from "./weights.js";

/** One vertex that holds all of a fold's training rows. */
function pooledRegression({ training: { regression } }: Fold): Omit<Regression, "ridge"> {
  const { features, intercept, vertices } = regression;
  const sum = { gram: new Float64Array(features ** 2), xy: new Float64Array(features), yy: 0 };
  for (const { gram, xy } of vertices) {
    addScaled(sum.gram, 1, gram);
    addScaled(sum.xy, 1, xy);
  }
  return { features, intercept, graph: createGraph(1, []), vertices: [sum], smooth: 0 };
}

/** Each fold's held-out error under one ridge model on all features, with its best weight. */
export function pooledRidgeErrors(folds: readonly Fold[]): number[] {
  const pooled = folds.map(pooledRegression);
  const all = [...Array(pooled[0].features).keys()];
  const errorsAt = (ridge: number): number[] =>
    folds.map((fold, k) => {
      const beta = fitSupport({ ...pooled[k], ridge }, [all]).coefficients;
      const coefficients = new Float64Array(fold.heldOut.length * all.length);
      fold.heldOut.forEach((_, t) => coefficients.set(beta, t * all.length));
      return heldOutError(fold, { support: fold.heldOut.map(() => all), coefficients });
    });
  const unit = unitOf(folds) * folds[0].heldOut.length;
  return errorsAt(
    walk(rung(stepOf(0.03 * unit)), unit, 0, (ridge) => errorsAt(ridge).reduce((a, b) => a + b)),
  );
}
