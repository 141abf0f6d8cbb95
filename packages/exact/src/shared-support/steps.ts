import { asFit, type SharedFit } from "@slowvary/oracle/core";
import { mostFeatures, tighten, type Problem } from "@slowvary/problem";
import { findShared, type Proof } from "@slowvary/search";
import type { PlanStep } from "../root.js";
import { SupportTree } from "./tree.js";

/** Multiplications for swaps before a tree, which finds better models itself. */
const SWAP_WORK = 3e8;
/** Multiplications for a tree that only helps another proof. */
const HELPING_WORK = 2e9;

/** The whole proof, where all vertices share one support. */
export const sharedSupport: PlanStep = {
  name: "shared support",
  async run({ proof, raise }) {
    const tree = await treeFor(proof, proof.problem, true);
    const take = (): void => {
      offer(proof, tree.best);
      raise(tree.bound);
    };
    await grow(proof, tree, take, () => false);
  },
};

/** A few changes leave the model close to the best shared one. */
export const startShared: PlanStep = {
  name: "start from a shared support",
  async run({ proof }) {
    const tree = await treeFor(proof, proof.problem, true);
    await grow(
      proof,
      tree,
      () => offer(proof, tree.best),
      () => tree.work > HELPING_WORK,
    );
  },
};

/** No model does better than all of its features would at every vertex, and a few changes allow few features. */
export const boundShared: PlanStep = {
  name: "bound by a larger shared support",
  async run({ proof, raise }) {
    const size = mostFeatures(proof.problem);
    const tree = await treeFor(
      proof,
      tighten({ ...proof.problem, local: size, global: size }),
      false,
    );
    await grow(
      proof,
      tree,
      () => raise(tree.bound),
      () => tree.work > HELPING_WORK,
    );
  },
};

/** `feasible` says whether the problem's models meet the proof's budgets. */
async function treeFor(proof: Proof, problem: Problem, feasible: boolean): Promise<SupportTree> {
  const onFit = (fit: SharedFit): void => (feasible ? offer(proof, fit) : undefined);
  return new SupportTree(problem, await findShared(proof, problem, SWAP_WORK, onFit), proof.gap);
}

async function grow(
  proof: Proof,
  tree: SupportTree,
  take: () => void,
  isSpent: () => boolean,
): Promise<void> {
  const steps = tree.search();
  while (!steps.next().done && !isSpent()) {
    take();
    await proof.pause();
  }
  take();
}

function offer(proof: Proof, fit: SharedFit): void {
  if (fit.objective < proof.best.objective) proof.offer(asFit(fit, proof.problem.graph.size));
}
