// The steps that belong to no one bound. Each bound's own are in its folder's `steps.ts`.
import type { PlanStep } from "./root.js";

/** Multiplications for kicks, or as many as the search has had so far if that is more. */
const KICK_WORK = 2e7;

/** With no room beside the required features, the first model is the only one. */
export const acceptRequired: PlanStep = {
  name: "required features only",
  run: async ({ proof }) => proof.raise(proof.best.objective),
};

export const swapSearch: PlanStep = {
  name: "swap search",
  run: ({ search }) => search.start(),
};

export const swapsFromBest: PlanStep = {
  name: "swap search from the best model",
  run: ({ proof, search }) => search.resume(proof.best),
};

export const kicks: PlanStep = {
  name: "kicks",
  run: ({ search }) => search.explore(Math.max(KICK_WORK, search.work)),
};

export const branch: PlanStep = {
  name: "branch and bound",
  run: (root) => root.strongerTree?.() ?? root.branch(root.relaxation, root.relaxed!),
};

/** A step that is skipped if an earlier bound has beaten the relaxation. */
export function asFallback(step: PlanStep): PlanStep {
  return {
    name: `fallback: ${step.name}`,
    run: async (root) => (root.strongerTree ? undefined : step.run(root)),
  };
}
