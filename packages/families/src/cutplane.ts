import { OuterApproximation, type CutplaneOptions } from "@slowvary/cutplane";
import { fitFamily, type Cut } from "@slowvary/oracle/core";
import type { Fit, Solution, Support } from "@slowvary/problem";
import { Proof } from "@slowvary/search";
import { certify, prove } from "./certify.js";
import { withoutRows, type FamilyProblem } from "./problem.js";
import { FamilySearch } from "./search.js";
import { solveSupple } from "./supple.js";

/** The method `cutplane`: Algorithm 1 on the dual's cuts, started from `fast`. It takes a tightened problem. */
export function solveFamilyCutplane(
  problem: FamilyProblem,
  options: CutplaneOptions,
): Promise<Solution> {
  return solveSupple(problem, options, cutplane);
}

async function cutplane(problem: FamilyProblem, options: CutplaneOptions): Promise<Solution> {
  const proof = new Proof(withoutRows(problem), options);
  const search = new FamilySearch(proof, problem);
  function evaluate(support: Support): { fit: Fit; tangent: Cut } {
    const fit = fitFamily(problem, support, { start: proof.best });
    const { cut, bound } = certify(problem, fit);
    // The master may exclude this support later, and the proof must then have its bound.
    proof.discard(bound);
    return { fit, tangent: cut };
  }

  let outer: OuterApproximation | undefined;
  const solution = await prove(proof, async () => {
    await search.start();
    const constraints = await proof.constraints(problem.features);
    outer = new OuterApproximation(proof, constraints, { ...options, evaluate });
    await outer.solve();
  });
  return { ...solution, cuts: outer?.cuts ?? { count: 0, secondsEach: 0 } };
}
