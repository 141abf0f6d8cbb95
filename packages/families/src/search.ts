import type { Sliced } from "@slowvary/linalg";
import { everywhere, fitFamily, fitFamilyInSlices, workingInSlices } from "@slowvary/oracle/core";
import { ROW_WORK, type Coefficients } from "@slowvary/oracle/core";
import { sharesSupport, type Fit, type Solution } from "@slowvary/problem";
import { Run, solveFast, solveNear, SwapSearch, type RunOptions } from "@slowvary/search";
import { withoutRows, type FamilyProblem } from "./problem.js";
import { solveSupple } from "./supple.js";

/** The working problem is made again at most so many times. Twice or three times is usual. */
const MOST_ROUNDS = 8;
/** Multiplications for the swaps after one rounding. */
const ROUNDING_WORK = 1e8;

/** The method `fast`, with no proof. It takes a tightened problem. */
export function solveFamilyFast(
  problem: FamilyProblem,
  options: RunOptions & { readonly start?: Fit } = {},
): Promise<Solution> {
  return solveSupple(problem, options, (lighter) => {
    const run = new Run(withoutRows(lighter), options);
    const search = new FamilySearch(run, lighter);
    return run.finish("heuristic", () => search.start(options.start));
  });
}

/**
 * The Gaussian swap search proposes a support on the working problem, and Newton's method costs it
 * truly. Only such costs reach the run.
 */
export class FamilySearch {
  /** Roughly the multiplications that roundings have taken. */
  work = 0;
  private scout: { run: Run; search: SwapSearch; at: Fit } | undefined;
  private readonly tried = new Set<string>();

  /** The run's own problem has no rows, so this gives it its first model. */
  constructor(
    private readonly run: Run,
    private readonly problem: FamilyProblem,
  ) {
    const required = (problem.required ?? []).toSorted((a, b) => a - b);
    run.best = fitFamily(problem, everywhere(required, problem.graph.size));
  }

  /** Searches until the working problem at the best model proposes nothing better. `near` may break the budgets. */
  async start(near?: Fit): Promise<void> {
    const { run, problem } = this;
    if (problem.local === (problem.required?.length ?? 0)) return;
    const isShared = problem.graph.size > 1 && sharesSupport(run.problem);
    for (let round = 0, from = near; round < MOST_ROUNDS; round++, from = run.best) {
      const before = run.best;
      const working = await this.gracefully(workingInSlices(problem, from ?? before));
      // The first working problem is far from the truth, so the second gets a whole search too.
      const isWhole = !from || isShared || (!near && round === 1);
      const guess = await run.awaiting(
        isWhole ? solveFast(working, run.limits) : solveNear(working, from!, run.limits),
      );
      await this.cost(guess);
      await run.pause();
      if (run.best === before || problem.local === problem.features) return;
    }
  }

  /** Searches from the support nearest to a fractional z. */
  async round(z: Float64Array): Promise<void> {
    const { run, problem } = this;
    if (this.scout?.at !== run.best) {
      const own = new Run(await run.through(workingInSlices(problem, run.best)), run.limits);
      this.scout = { run: own, search: new SwapSearch(own, ROUNDING_WORK), at: run.best };
    }
    const { run: own, search } = this.scout;
    const before = search.work;
    const guess = await run.awaiting(own.finish("heuristic", () => search.round(z)));
    this.work += search.work - before;
    await this.cost(guess);
  }

  /** Offers the run the best fit on a guess's support, which meets the budgets. */
  private async cost(guess: Coefficients): Promise<void> {
    const key = guess.support.join(";");
    if (this.tried.has(key)) return;
    this.tried.add(key);
    this.work += ROW_WORK * this.problem.rows.y.length * this.problem.local;
    const fitting = fitFamilyInSlices(this.problem, guess.support, { start: guess });
    this.run.offer(await this.gracefully(fitting));
  }

  /** As `Run.through`, but it does not stop while a start may still go on. */
  private async gracefully<Result>(computation: Sliced<Result>): Promise<Result> {
    while (this.run.isInGrace) {
      const step = computation.next();
      if (step.done) return step.value;
    }
    return this.run.through(computation);
  }
}
