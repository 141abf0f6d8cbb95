import { solveExact, type ExactOptions } from "@slowvary/exact";
import { mergeVertices, repeatFit, tighten, type Problem, type Solution } from "@slowvary/problem";

/** The method `sparse-regression`: the best subset for one vertex that holds all rows, used at each. */
export async function solveSparseRegression(
  problem: Problem,
  options: ExactOptions,
): Promise<Solution> {
  return repeatFit(await solveExact(tighten(mergeVertices(problem)), options), problem.graph.size);
}
