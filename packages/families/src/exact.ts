import { branchAndBound, Region, type ExactOptions, type Searcher } from "@slowvary/exact";
import { asFit, fitFamilyInSlices, workingInSlices } from "@slowvary/oracle/core";
import { mostFeatures, sharesSupport, usedFeatures } from "@slowvary/problem";
import type { Fit, Solution } from "@slowvary/problem";
import { Proof } from "@slowvary/search";
import { certify, prove } from "./certify.js";
import { tightenFamily, withoutRows, type FamilyProblem } from "./problem.js";
import { FamilyRelaxation } from "./relaxation.js";
import { FamilySearch, solveFamilyFast } from "./search.js";
import { FamilyTree } from "./shared-tree.js";
import { solveSupple } from "./supple.js";

/** Multiplications for a tree that only helps another proof. */
const HELPING_WORK = 1e9;

/** The method `exact`. It takes a tightened problem, and needs the backend only if supports may differ. */
export function solveFamilyExact(problem: FamilyProblem, options: ExactOptions): Promise<Solution> {
  return solveSupple(problem, options, exact);
}

function exact(problem: FamilyProblem, options: ExactOptions): Promise<Solution> {
  const proof = new Proof(withoutRows(problem), options);
  const search = new FamilySearch(proof, problem);
  return prove(proof, async () => {
    await search.start();
    if (sharesSupport(proof.problem)) return growTree(proof, problem, proof.best, "proves");
    await boundByLargerSupport(proof, problem);
    await relaxAndBranch(proof, problem, search, options);
  });
}

/** No model does better than all of its features would at every vertex, and a few changes allow few features. */
async function boundByLargerSupport(proof: Proof, problem: FamilyProblem): Promise<void> {
  const size = mostFeatures(proof.problem);
  const larger = tightenFamily({ ...problem, local: size, global: size });
  const start = await proof.awaiting(
    solveFamilyFast(larger, { ...proof.limits, start: proof.best }),
  );
  await growTree(proof, larger, start, "bounds");
}

/** The tree over shared supports. One that only bounds has models beyond the proof's budgets. */
async function growTree(
  proof: Proof,
  problem: FamilyProblem,
  start: Fit,
  role: "proves" | "bounds",
): Promise<void> {
  const { size } = problem.graph;
  await proof.pause();
  // A swap search may leave a vertex with fewer features than the others.
  const features = usedFeatures(start.support);
  const whole = start.coefficients.length === size * features.length;
  const support = start.support.map(() => features);
  const fit = whole ? start : await proof.through(fitFamilyInSlices(problem, support, { start }));
  const working = await proof.through(workingInSlices(problem, fit));
  const tree = new FamilyTree(problem, working, { ...fit, features }, proof.gap);
  for (const steps = tree.search(); ; await proof.pause()) {
    const { done } = steps.next();
    if (role === "proves" && tree.best.objective < proof.best.objective)
      proof.offer(asFit(tree.best, size));
    proof.raise(tree.bound);
    if (done || (role === "bounds" && tree.work > HELPING_WORK)) return;
  }
}

/** Branch and bound on single coefficients, which completes any proof in time. */
async function relaxAndBranch(
  proof: Proof,
  problem: FamilyProblem,
  search: FamilySearch,
  { backend }: ExactOptions,
): Promise<void> {
  const searcher: Searcher = {
    get work() {
      return search.work;
    },
    round: (z) => search.round(z),
    async settleLeaf(support) {
      const fit = await proof.through(fitFamilyInSlices(problem, support, { start: proof.best }));
      proof.offer(fit);
      proof.discard(certify(problem, fit).bound);
    },
  };
  await proof.pause();
  const relaxation = new FamilyRelaxation(proof, problem, backend);
  try {
    const node = {
      region: new Region(proof.problem),
      bound: proof.bound,
      warm: relaxation.start(),
    };
    const root = await relaxation.bound(node, (bound) => proof.raise(bound));
    await proof.pause();
    await search.round(root.z);
    await branchAndBound(proof, searcher, relaxation, root);
  } finally {
    relaxation.dispose();
  }
}
