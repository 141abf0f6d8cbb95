import type { MasterSolver } from "@slowvary/master";
import type { Problem, Solution } from "@slowvary/problem";
import { Proof, type ProofOptions } from "@slowvary/search";
import { planFor } from "./plan.js";
import { Root } from "./root.js";

export interface ExactOptions extends ProofOptions {
  readonly backend: MasterSolver;
  readonly threads?: number;
}

/**
 * The method `exact`. It takes a tightened problem. Once the gap is reached, the proof's next pause
 * leaves the loop from inside whichever step is running, so an easy problem never pays for the rest.
 */
export async function solveExact(problem: Problem, options: ExactOptions): Promise<Solution> {
  const proof = new Proof(problem, options);
  const root = new Root(proof, options.backend, options.threads);
  try {
    return await proof.finish("optimal", async () => {
      for (const step of planFor(problem)) await step.run(root);
    });
  } finally {
    root.dispose();
  }
}
