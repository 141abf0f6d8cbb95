import type { Fold } from "../fold.js";
import type { FamilyFold } from "./fold.js";
import { expand } from "./pilot.js";

/** Folds that a Gaussian sketch can fit, and that are scored by the true deviance. */
export async function workingFolds(
  folds: readonly FamilyFold[],
  proceed: () => Promise<boolean>,
): Promise<Fold[]> {
  return (await expand(folds, {}, proceed)).working;
}
