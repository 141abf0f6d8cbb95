import type { BackendError } from "@slowvary/master";
import type { Fit } from "@slowvary/problem";
import { yieldIsDue, yieldToEventLoop, type Pool } from "@slowvary/workers";
import type { Job } from "../methods/method.js";
import { createTuningPool } from "../pools.js";
import type { FitSettings } from "../settings.js";
import { salvage } from "../solve/backend-error.js";
import { stopwatch } from "../stopwatch.js";
import { tuningTasks, type TuningJob, type TuningTasks } from "./tuning-tasks.js";

/** Runs a method's trials on threads, reports their progress, and stops them when it must. */
export class TrialRunner {
  /** A backend's fault ends the tuning as a signal does. */
  failure: BackendError | undefined;
  private hasTrial = false;
  private readonly elapsed = stopwatch();
  private readonly pool: Pool<TuningTasks>;

  constructor(private readonly settings: FitSettings) {
    const { method, threads, signal, backend } = settings;
    const tasks = tuningTasks({ signal, backend });
    const fit = (job: TuningJob): Promise<Fit> =>
      tasks.fit(job).catch((error: unknown) => {
        const { solution, failure } = salvage(error);
        this.failure ??= failure;
        return solution;
      });
    this.pool = createTuningPool(method.trial.usesBackend ? 1 : threads, { fit });
  }

  readonly fitMany = async (jobs: readonly Job<unknown>[]): Promise<Fit[] | null> => {
    if (yieldIsDue()) await yieldToEventLoop();
    const { methodName: method, maxIterations } = this.settings;
    const jobAt = (k: number): TuningJob => ({ ...jobs[k], method, maxIterations });
    const fits = await this.pool.map("fit", jobs.length, jobAt, { stop: this.mustStop });
    return this.mustStop() ? null : (fits as Fit[]);
  };

  readonly proceed = async (): Promise<boolean> => {
    if (yieldIsDue()) await yieldToEventLoop();
    return !this.mustStop();
  };

  readonly onTrial = (objective: number): void => {
    this.hasTrial = true;
    const seconds = this.elapsed();
    this.settings.onProgress?.({ stage: "tune", objective, bound: null, gap: null, seconds });
  };

  close(): void {
    this.pool.close();
  }

  /** The first trial always ends, so that a cancelled tuning has something to choose. */
  private readonly mustStop = (): boolean =>
    this.hasTrial && (this.settings.signal?.aborted === true || this.failure !== undefined);
}
