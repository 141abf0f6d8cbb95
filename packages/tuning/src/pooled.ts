import { fitSupport } from "@slowvary/oracle/core";
import { mergeVertices, repeatFit } from "@slowvary/problem";
import { heldOutError, type Fold } from "./fold.js";
import { rung, stepOf, unitOf, walk } from "./weights.js";

/** Each fold's held-out error under one ridge model on all features, with its best weight. */
export async function pooledRidgeErrors(folds: readonly Fold[]): Promise<number[]> {
  const pooled = folds.map(({ training }) => mergeVertices(training.regression));
  const all = [...Array(pooled[0].features).keys()];
  const vertices = folds[0].heldOut.length;
  const errorsAt = (ridge: number): number[] =>
    folds.map((fold, k) =>
      heldOutError(
        fold,
        repeatFit(fitSupport({ ...pooled[k], ridge, smooth: 0 }, [all]), vertices),
      ),
    );
  const errorAt = (ridge: number): number => errorsAt(ridge).reduce((a, b) => a + b);
  const unit = unitOf(folds) * vertices;
  return errorsAt(await walk(rung(stepOf(0.03 * unit)), unit, () => 0, errorAt));
}
