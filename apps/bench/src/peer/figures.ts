import { counted, printable } from "@slowvary/problem";
import { megabytes, type Figure } from "../figure.js";
import type { Results } from "./contest.js";
import { isScore, scoreName, type Outcome } from "./outcome.js";

function describe(outcome: Outcome): string {
  if (!isScore(outcome)) return printable(outcome.failure);
  const { r2, features, proof, seconds, bytes } = outcome;
  return [
    `${scoreName(outcome)} ${r2.toFixed(3)}`,
    counted(Number(features.toFixed(1)), "feature"),
    ...(proof ? [proof] : []),
    `${seconds.toFixed(2)} s`,
    ...(bytes === null ? [] : [megabytes(bytes)]),
  ].join(", ");
}

/** A line for each program. */
export function figuresOf(name: string, results: Results): Figure[] {
  return (["slowvary", "mgcv"] as const).map((program) => ({
    work: `${printable(name)}, ${program}`,
    measured: describe(results[program]),
  }));
}
