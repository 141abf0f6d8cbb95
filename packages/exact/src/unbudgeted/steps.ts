import type { PlanStep } from "../root.js";
import { Unbudgeted } from "./unbudgeted.js";

/** With mostly singular Gram matrices, the other bounds may take long to pass this simple one. */
export const unbudgetedIfSingular: PlanStep = {
  name: "unbudgeted bound, if singular",
  async run(root) {
    const { problem } = root.proof;
    const { delta } = root.relaxation;
    const unshifted = delta.filter((value) => value <= problem.ridge).length;
    if (unshifted > delta.length / 2)
      await new Unbudgeted(root.proof).bound(root.node(null), root.raise);
  },
};

export const branchUnbudgeted: PlanStep = {
  name: "branch on the unbudgeted bound",
  async run(root) {
    const bounder = new Unbudgeted(root.proof);
    await root.branch(bounder, await bounder.bound(root.node(null), root.raise));
  },
};
