import { asFit } from "@slowvary/oracle/core";
import { sharesSupport, type Fit, type Problem, type Solution } from "@slowvary/problem";
import type { RunOptions } from "./clock.js";
import { Run } from "./run.js";
import { findShared } from "./shared/swaps.js";
import { SwapSearch } from "./swap-search.js";

/** Kicks get this much work, or half of what the first descent took if that is more. */
const KICK_WORK = 2e6;
/** A step along a path gets this much, which only supports of dozens of features use up. */
const NEAR_WORK = 2e7;
/** Swaps in one shared support get this much, which only hundreds of features or a large graph use up. */
const SHARED_WORK = 3e9;

/** The method `fast`: a greedy start and swap search, with no proof. */
export function solveFast(problem: Problem, options: RunOptions = {}): Promise<Solution> {
  const run = new Run(problem, options);
  return run.finish("heuristic", async () => {
    const { size } = problem.graph;
    if (size > 1 && sharesSupport(problem)) {
      await findShared(run, problem, SHARED_WORK, (fit) => run.offer(asFit(fit, size)));
      return;
    }
    const search = new SwapSearch(run);
    await search.start();
    await search.explore(Math.max(KICK_WORK, search.work / 2));
  });
}

/** One descent from the fit of a similar problem: a step along a path of budgets or weights. */
export function solveNear(
  problem: Problem,
  start: Fit,
  options: RunOptions = {},
): Promise<Solution> {
  const run = new Run(problem, options);
  return run.finish("heuristic", () => new SwapSearch(run, NEAR_WORK).resume(start));
}
