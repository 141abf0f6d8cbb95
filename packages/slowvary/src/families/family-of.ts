import { FAMILIES, type Family } from "@slowvary/families";
import { createWarning, quote, type Warning } from "@slowvary/problem";
import { neverVaries, type HeldRows, type HeldTable, type TargetNeed } from "@slowvary/statistics";
import type { FitSettings } from "../settings.js";

export function targetNeed({ family, auto, transform, method }: FitSettings): TargetNeed {
  if (family === "binomial") return "outcome";
  if (family === "poisson") return "count";
  if (transform === "log") return "positive";
  return auto && family === undefined && method.solveFamily ? "either" : "number";
}

/** Undefined for squared error. */
export function familyOf(
  { rows, outcomes }: HeldTable,
  target: string,
  { family = "gaussian" }: FitSettings,
): Family | undefined {
  if (outcomes) return FAMILIES.binomial;
  if (family === "gaussian") return undefined;
  const isConstant = rows.target.every((value) => value === rows.target[0]);
  if (family === "poisson" && !(isConstant && (!rows.offset || rows.target[0] === 0)))
    return FAMILIES.poisson;
  throw neverVaries(target);
}

/** Says which value is "yes", unless the user did, or asked for the family and it is plain. */
export function outcomeWarnings(
  { outcomes }: HeldTable,
  target: string,
  { family }: FitSettings,
): Warning[] {
  if (!outcomes || (family && !outcomes.isGuess)) return [];
  const chance = `the chance that it is ${quote(outcomes.yes)} and not ${quote(outcomes.no)}`;
  return [
    createWarning(`${quote(target)} has two values, so the model gives ${chance}.`, {
      code: "guessed",
      option: "positive",
      column: target,
      advice: "--positive chooses which is yes.",
    }),
  ];
}

/** For a target that is fitted as a number, though nobody asked for that. */
export function twoValuesWarning(
  { target }: HeldRows,
  name: string,
  { family }: FitSettings,
): Warning[] {
  const other = target.find((value) => value !== target[0]);
  if (family || target.length < LEAST_ROWS || other === undefined) return [];
  if (target.some((value) => value !== target[0] && value !== other)) return [];
  return [
    createWarning(
      `${quote(name)} has only two values, but is fitted as a number, so predictions may fall outside them.`,
      {
        code: "two-values",
        option: "family",
        column: name,
        advice: "Add --family binomial for probabilities.",
      },
    ),
  ];
}

/** In fewer rows, two values may be chance. */
const LEAST_ROWS = 10;
