import { solveSumOfNorms, type SumOfNorms } from "@slowvary/baselines";
import { solveFast, solveNear } from "@slowvary/search";
import type { Fit, Problem } from "@slowvary/problem";

export type TuningJob = { readonly start?: Fit } & (
  { readonly problem: Problem } | { readonly problem: SumOfNorms; readonly maxIterations: number }
);

/** Held-out errors settle long before the objective's last digits do. */
const ROUGH = { tolerance: 1e-4, iterations: 1000 };

/** A signal cannot be sent to a worker; there, a cancelled task ends with its thread. */
export function tuningTasks(signal?: AbortSignal): { fit(job: TuningJob): Promise<Fit> } {
  return {
    fit(job) {
      const { start } = job;
      if ("maxIterations" in job) {
        const maxIterations = Math.min(job.maxIterations, ROUGH.iterations);
        return solveSumOfNorms(job.problem, {
          start,
          signal,
          tolerance: ROUGH.tolerance,
          maxIterations,
        });
      }
      return start ? solveNear(job.problem, start, { signal }) : solveFast(job.problem, { signal });
    },
  };
}
