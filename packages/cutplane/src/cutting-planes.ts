import { scoreAndRound } from "@slowvary/heuristic";
import type { MasterSolver } from "@slowvary/master";
import { budgetConstraints, type Problem, type Solution } from "@slowvary/problem";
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
  const outer = new OuterApproximation(
    proof,
    budgetConstraints(problem, problem.features),
    options,
  );
  const solution = await proof.finish("optimal", async () => {
    await scoreAndRound(proof, options.backend);
    await outer.solve();
  });
  return { ...solution, cuts: outer.cuts };
}
