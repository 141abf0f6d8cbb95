import { scoreAndRound } from "@slowvary/heuristic";
import type { MasterSolver } from "@slowvary/master";
import type { Problem, Solution } from "@slowvary/problem";
import { Proof, type ProofOptions } from "@slowvary/search";
import { OuterApproximation } from "./outer-approximation.js";

export interface CutplaneOptions extends ProofOptions {
  readonly backend: MasterSolver;
  /** The weight of Appendix E's term μ · Σ(z² − z), which is zero at every binary z. */
  readonly mu: number;
}

/** The method `cutplane`: Algorithm 1, started from Algorithm 2. */
export async function solveCutplane(problem: Problem, options: CutplaneOptions): Promise<Solution> {
  const proof = new Proof(problem, options);
  let outer: OuterApproximation | undefined;
  const solution = await proof.finish("optimal", async () => {
    await scoreAndRound(proof, options.backend);
    outer = new OuterApproximation(proof, await proof.constraints(problem.features), options);
    await outer.solve();
  });
  return { ...solution, cuts: outer?.cuts ?? { count: 0, secondsEach: 0 } };
}
