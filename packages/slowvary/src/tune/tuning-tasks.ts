import type { MethodName } from "@slowvary/options";
import type { Fit } from "@slowvary/problem";
import { loadMethod } from "../methods/index.js";
import type { Job, TrialSettings } from "../methods/method.js";

/** A job as a worker gets it: plain data, with the method by name. */
export interface TuningJob extends Job<unknown> {
  readonly method: MethodName;
  readonly maxIterations: number;
}

export type TuningTasks = { fit(job: TuningJob): Promise<Fit> };

/** `local` is what cannot be sent to a worker. */
export function tuningTasks(local: Pick<TrialSettings, "signal" | "backend"> = {}): TuningTasks {
  return {
    fit: async ({ method, maxIterations, ...job }) =>
      (await loadMethod(method)).trial.fit(job, { ...local, maxIterations }),
  };
}
