import { solveFast, solveNear } from "@slowvary/heuristic";
import type { Fit, Problem } from "@slowvary/problem";

/** A signal cannot be sent to a worker; there, a cancelled task ends with its thread. */
export function tuningTasks(signal?: AbortSignal): {
  fit(job: { problem: Problem; start?: Fit }): Promise<Fit>;
} {
  return {
    fit: ({ problem, start }) =>
      start ? solveNear(problem, start, { signal }) : solveFast(problem, { signal }),
  };
}
