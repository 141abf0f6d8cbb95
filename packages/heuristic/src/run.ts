import { fitSupport } from "@slowvary/oracle/core";
import { relativeGap } from "@slowvary/problem";
import type { Fit, Problem, Progress, Solution, Status } from "@slowvary/problem";
import { yieldToEventLoop } from "@slowvary/workers";

export interface RunOptions {
  /** Seconds. Default: no limit. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** Called a few times a second, and once at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Milliseconds of work between turns of the event loop, and between reports. */
const YIELD_EVERY = 25;
const REPORT_EVERY = 100;

/** Unwinds a method from wherever it is. `Run.finish` turns it into a status. */
class Stop {
  constructor(readonly status: Status) {}
}

/** A method failed, most likely in its backend. `best` is what it had found by then. */
export class RunFailure extends Error {
  constructor(
    cause: unknown,
    readonly best: Solution,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

/** One solve's clock and its best model and bound, which are valid at every moment. */
export class Run {
  best: Fit;
  bound: number | null = null;
  /** What no objective is below. */
  floor = 0;
  private readonly start = performance.now();
  private lastYield = this.start;
  private lastReport = -Infinity;

  constructor(
    readonly problem: Problem,
    readonly options: RunOptions,
  ) {
    const required = [...(problem.required ?? [])].sort((a, b) => a - b);
    this.best = fitSupport(
      problem,
      problem.vertices.map(() => required),
    );
  }

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** What a backend is told, so that it stops when the run does. */
  get limits(): { timeLimit: number; signal?: AbortSignal } {
    const { timeLimit = Infinity, signal } = this.options;
    return { timeLimit: Math.max(0, timeLimit - this.seconds), signal };
  }

  get stopped(): Status | undefined {
    if (this.options.signal?.aborted) return "cancelled";
    return this.seconds >= (this.options.timeLimit ?? Infinity) ? "time-limit" : undefined;
  }

  /** Takes a fit that meets the budgets, if it is the best so far. */
  offer(fit: Fit): void {
    if (fit.objective < this.best.objective) this.best = fit;
  }

  /** Lets signals and progress through, and leaves the method if the run is to stop. */
  async pause(): Promise<void> {
    this.report();
    if (performance.now() - this.lastYield > YIELD_EVERY) {
      await yieldToEventLoop();
      this.lastYield = performance.now();
    }
    const status = this.stopped;
    if (status) this.stop(status);
  }

  /** Keeps the reports coming while a backend works. */
  async awaiting<Result>(work: Promise<Result>): Promise<Result> {
    if (!this.options.onProgress) return work;
    let failure: { error: unknown } | undefined;
    const timer = setInterval(() => {
      try {
        if (!failure) this.report();
      } catch (error) {
        failure = { error };
      }
    }, 2 * REPORT_EVERY);
    const result = await work.finally(() => clearInterval(timer));
    if (failure) throw failure.error;
    return result;
  }

  stop(status: Status): never {
    throw new Stop(status);
  }

  /** Calls `onProgress`, unless it was called a moment ago. */
  report(): void {
    const { onProgress } = this.options;
    if (!onProgress || performance.now() - this.lastReport < REPORT_EVERY) return;
    this.lastReport = performance.now();
    const { objective, bound } = this.solution("heuristic");
    const gap = bound === null ? null : relativeGap(objective, bound);
    onProgress({ stage: "solve", objective, bound, gap, seconds: this.seconds });
  }

  /** Runs a method to its end, which gives the status `completed`, or until it is stopped. */
  async finish(completed: Status, method: () => Promise<void>): Promise<Solution> {
    let status = completed;
    try {
      await method();
    } catch (error) {
      if (!(error instanceof Stop)) throw new RunFailure(error, this.solution("cancelled"));
      status = error.status;
    }
    this.lastReport = -Infinity;
    this.report();
    return this.solution(status);
  }

  protected solution(status: Status): Solution {
    // Rounding can take a perfect fit's sum of squares just below zero.
    const objective = Math.max(this.floor, this.best.objective);
    const bound = this.bound === null ? null : Math.min(this.bound, objective);
    return { ...this.best, objective, bound, status };
  }
}
