import type { Problem, Solution } from "@slowvary/problem";
import { Run, type RunOptions } from "./run.js";
import { SwapSearch } from "./swap-search.js";

/** Kicks get this much work, or as much as the first descent took if that is more. */
const KICK_WORK = 2e6;

/** The method `fast`: a greedy start and swap search, with no proof. */
export function solveFast(problem: Problem, options: RunOptions = {}): Promise<Solution> {
  const run = new Run(problem, options);
  return run.finish("heuristic", async () => {
    const search = new SwapSearch(run);
    await search.start();
    await search.explore(Math.max(KICK_WORK, search.work));
  });
}
