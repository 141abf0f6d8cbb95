import type { Sliced } from "@slowvary/linalg";
import { fitSupport } from "@slowvary/oracle/core";
import { bindingBudgets, budgetConstraints } from "@slowvary/problem";
import type { Fit, Problem, Solution, Status } from "@slowvary/problem";
import { Clock, REPORT_EVERY, type RunOptions } from "./clock.js";

/** However short the time limit, this long goes to the start, so that there is a model to return. */
const GRACE_SECONDS = 0.2;

/** Multiplications between two pauses of a long computation: a few milliseconds. */
const PAUSE_WORK = 5e6;

/** Building a linear program and loading it into a backend takes at least this long for each variable, */
const SECONDS_A_VARIABLE = 4e-6;
/** and is begun whatever time is left if that makes less than this. */
const SHORT_BUILD = 0.1;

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

/** One solve's best model and bound, which are valid at every moment. */
export class Run extends Clock {
  best: Fit;
  bound: number | null = null;
  /** What no objective is below. */
  floor = 0;

  constructor(
    readonly problem: Problem,
    options: RunOptions,
  ) {
    super(options);
    const required = [...(problem.required ?? [])].sort((a, b) => a - b);
    this.best = fitSupport(
      problem,
      problem.vertices.map(() => required),
    );
  }

  /** Whether a greedy start may go on, though the run is to stop. */
  get isInGrace(): boolean {
    return this.seconds <= GRACE_SECONDS;
  }

  /** Takes a fit that meets the budgets, if it is the best so far. */
  offer(fit: Fit): void {
    if (fit.objective < this.best.objective) this.best = fit;
  }

  /** Lets signals and progress through, and leaves the method if the run is to stop. */
  async pause(): Promise<void> {
    this.report();
    const status = await this.breathe();
    if (status) this.stop(status);
  }

  /** Runs a long computation, with pauses. */
  async through<Result>(computation: Sliced<Result>): Promise<Result> {
    for (let work = 0; ;) {
      const step = computation.next();
      if (step.done) return step.value;
      if ((work += step.value) < PAUSE_WORK) continue;
      work = 0;
      await this.pause();
    }
  }

  /**
   * The constraints over some features. A backend takes them in with no pause, so the run ends here
   * if the time left would not even cover that.
   */
  async constraints(features: number): Promise<ReturnType<typeof budgetConstraints>> {
    const { graph } = this.problem;
    const edges = bindingBudgets(this.problem, features).limitsChanges ? graph.edges.length : 0;
    const seconds = SECONDS_A_VARIABLE * (graph.size + edges) * features;
    if (seconds < SHORT_BUILD) return budgetConstraints(this.problem, features);
    await this.pause();
    if (seconds > this.limits.timeLimit) this.stop("time-limit");
    const constraints = budgetConstraints(this.problem, features);
    await this.pause();
    return constraints;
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
    if (this.reportIsDue) this.announce(this.solution("heuristic"));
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
    const solution = this.solution(status);
    this.announce(solution);
    return solution;
  }

  protected solution(status: Status): Solution {
    // Rounding can take a perfect fit's sum of squares just below zero.
    const objective = Math.max(this.floor, this.best.objective);
    const bound = this.bound === null ? null : Math.min(this.bound, objective);
    return { ...this.best, objective, bound, status };
  }
}
