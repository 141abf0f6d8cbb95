import type { Support } from "./support.js";

/** A support with its best coefficients. */
export interface Fit {
  readonly support: Support;
  /** One a selected feature, vertex after vertex. */
  readonly coefficients: Float64Array;
  readonly objective: number;
}

export const STATUSES = [
  ...(["optimal", "time-limit", "cancelled", "heuristic"] as const),
  ...(["converged", "iteration-limit"] as const),
] as const;

/**
 * Why a solve ended: the gap was reached, time ran out, it was cancelled, or no proof was tried.
 * For sum-of-norms, its stopping rule was met or its iterations ran out, in place of the first and last.
 */
export type Status = (typeof STATUSES)[number];

/** What a method returns. Its support always meets the budgets. */
export interface Solution extends Fit {
  readonly status: Status;
  /** No model within the budgets has a lower objective. Null when no proof was tried. */
  readonly bound: number | null;
  /** From the cutting-plane method alone: how many cuts it made, and the mean time to make one. */
  readonly cuts?: { readonly count: number; readonly secondsEach: number };
}

/** The state of a running fit. */
export interface Progress {
  readonly stage: "tune" | "solve";
  /** Of the best model so far. While tuning, the least held-out root mean squared error. */
  readonly objective: number;
  readonly bound: number | null;
  readonly gap: number | null;
  /** Since the stage began. */
  readonly seconds: number;
}

export function relativeGap(objective: number, bound: number): number {
  return objective === 0 ? 0 : Math.max(0, objective - bound) / Math.abs(objective);
}
