import type { ModelData } from "@slowvary/model";
import { announce, recallWarnings } from "@slowvary/model/core";
import type { Prepared } from "../prepare/prepare.js";
import type { FitSettings } from "../settings.js";
import type { Solved } from "../solve/solve.js";
import type { Choice } from "../tune/tune.js";
import { withCautions } from "./cautions.js";
import { withDiagnostics } from "./diagnostics.js";
import { gatherEvidence } from "./evidence.js";
import { withUncertainty } from "./uncertainty.js";

/** The model with how sure it is, how it errs, and what could mislead. */
export function assess(
  described: ModelData,
  prepared: Prepared,
  choice: Choice,
  solved: Solved,
  settings: FitSettings,
): ModelData {
  const evidence = gatherEvidence(described, prepared, choice, solved, settings);
  const model = [withUncertainty, withDiagnostics, withCautions].reduce(
    (model, step) => step(model, evidence),
    described,
  );
  // What a failed solve left may be no model at all, so its faults are not worth a word.
  if (solved.failure) return model;
  const known = new Set(prepared.dataset.warnings.map(({ message }) => message));
  announce(
    recallWarnings(model.warnings).filter(({ message }) => !known.has(message)),
    settings,
  );
  return model;
}
