import type { PlanStep } from "../root.js";
import { LagrangianDecomposition } from "./decomposition.js";

/** Bounds the root, and claims the tree unless it was too hard, or no better than the relaxation. */
export const decompose: PlanStep = {
  name: "Lagrangian decomposition",
  async run(root) {
    const bounder = new LagrangianDecomposition(root.proof, root.threads, root.relaxation.delta);
    const round = (z: Float64Array): Promise<void> => root.search.round(z);
    const bounded = await bounder.bound(root.node(bounder.start()), root.raise, round);
    await root.propagateAndRound(bounded.z);
    const isStronger = root.relaxed
      ? bounded.own >= root.relaxed.bound
      : !bounder.search.overwhelmed;
    root.strongerTree = isStronger ? () => root.branch(bounder, bounded) : undefined;
  },
};
