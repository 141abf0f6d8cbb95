import { solveExact, type ExactOptions } from "@slowvary/exact";
import { poolVertices, repeatFit, tighten, type Problem, type Solution } from "@slowvary/problem";

/** The method `sparse-regression`: the best subset for one vertex that holds all rows, used at each. */
export async function solveSparseRegression(
  problem: Problem,
  options: ExactOptions,
): Promise<Solution> {
  return repeatFit(await solveExact(tighten(poolVertices(problem)), options), problem.graph.size);
}
