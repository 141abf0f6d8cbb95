import {
  cappedVertices,
  devianceAt,
  familyProblemOf,
  fittedBy,
  INTERCEPT_CAP,
  overallLevel,
} from "@slowvary/families";
import type { ModelData } from "@slowvary/model";
import { recallWarnings, recordWarnings } from "@slowvary/model/core";
import { counted, createWarning, quoteList, type Fit, type Warning } from "@slowvary/problem";
import type { Hyperparameters } from "@slowvary/tuning";
import { vertexScores } from "../forms/scores.js";
import type { Reading } from "../prepare/reading.js";
import { targetsOf } from "./samples.js";

/** The model with deviances in place of squared errors. */
export function withFamily(
  model: ModelData,
  { family: data, sample }: Reading,
  chosen: Hyperparameters,
  fit: Fit,
): ModelData {
  if (!data || !sample) return model;
  const problem = familyProblemOf(data.scaled, chosen);
  const { family } = problem;
  const targets = targetsOf(sample.rows);
  const level = overallLevel(family, targets);
  const total = devianceAt(family, targets, () => level);
  const { deviances } = fittedBy(family, problem.rows, fit);
  const capped = cappedVertices(problem).map((t) => model.vertices[t]);
  return {
    ...model,
    ...(data.outcomes && { outcomes: { no: data.outcomes.no, yes: data.outcomes.yes } }),
    totalSquares: Math.max(0, total),
    training: { ...model.training, ...vertexScores(sample.rows, [...deviances], total) },
    warnings: recordWarnings([...recallWarnings(model.warnings), ...cappedWarning(capped)]),
  };
}

function cappedWarning(labels: readonly string[]): Warning[] {
  if (labels.length === 0) return [];
  const where = `${counted(labels.length, "vertex", "vertices")} (${quoteList(labels, 5)})`;
  return [
    createWarning(
      `The target never varies at ${where}, and no neighbour holds the intercept there, so it stops at a cap of ±${INTERCEPT_CAP} on the link's scale.`,
      {
        code: "capped",
        option: "graph",
        advice: "Join such vertices to others, with a smooth intercept.",
      },
    ),
  ];
}
