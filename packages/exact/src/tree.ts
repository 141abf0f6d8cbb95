import { fitInSlices } from "@slowvary/oracle/core";
import { meetsBudgets, type Problem, type Support } from "@slowvary/problem";
import type { Proof, SwapSearch } from "@slowvary/search";
import { Frontier } from "./frontier.js";
import { FREE, OFF, ON, type Region } from "./region.js";

/** A region, with what is known of it. `warm` is whatever lets its bounder resume. */
export interface Node<Warm> {
  readonly region: Region;
  readonly bound: number;
  readonly warm: Warm;
}

/** A node after bounding, with the fractional support that stands in the way of a better bound. */
export interface Bounded<Warm> extends Node<Warm> {
  readonly z: Float64Array;
}

export interface Bounder<Warm> {
  /** Roughly the multiplications so far, and the memory of one warm start. */
  readonly work: number;
  readonly warmBytes: number;
  /**
   * Bounds a node's region, and may narrow it by discarding parts to the proof. Each valid bound
   * found on the way goes to `onBound`.
   */
  bound(node: Node<Warm>, onBound: (bound: number) => void): Promise<Bounded<Warm>>;
}

/** What gives the tree better models. */
export interface Searcher extends Pick<SwapSearch, "work" | "round"> {
  /** Offers the proof the best fit on a support. Default: that under squared error. */
  settleLeaf?(support: Support): Promise<void>;
}

/** The share of the tree's work that goes to looking for better models. */
const SEARCH_SHARE = 0.2;
/** A value this near to 0 or 1 is not worth a branch on s. */
const NEARLY_WHOLE = 0.05;
/** Among whole z, this makes the branch fall on a 1, whose removal changes the solution. */
const LEAN_TO_ONE = 0.01;

/** Branch and bound from a bounded root. It ends only with the proof complete. */
export async function branchAndBound<Warm>(
  proof: Proof,
  search: Searcher,
  bounder: Bounder<Warm>,
  root: Bounded<Warm>,
): Promise<void> {
  const open = new Frontier<Node<Warm>>(root.region.state.length + bounder.warmBytes);
  const [searchStart, bounderStart] = [search.work, bounder.work];
  const branch = ({ region, bound, warm, z }: Bounded<Warm>): void => {
    if (bound >= proof.cutoff) return proof.discard(bound);
    for (const child of divide(proof.problem, region, z)) open.push({ region: child, bound, warm });
  };

  branch(root);
  for (let node = open.pop(); node; node = open.pop()) {
    const others = open.bound;
    proof.raise(Math.min(node.bound, others));
    await proof.pause();
    if (node.bound >= proof.cutoff) {
      proof.discard(node.bound);
      continue;
    }
    if (!node.region.propagate()) continue;
    if (!node.region.state.includes(FREE)) {
      await settleLeaf(proof, search, node.region);
      continue;
    }
    const bounded = await bounder.bound(node, (bound) => proof.raise(Math.min(bound, others)));
    const affordable = search.work - searchStart < SEARCH_SHARE * (bounder.work - bounderStart);
    if (bounded.bound < proof.cutoff && affordable) await search.round(bounded.z);
    branch(bounded);
  }
  proof.raise(proof.best.objective);
}

/** A region of one support needs no bound: the run's best is no worse once it has been offered. */
async function settleLeaf(proof: Proof, search: Searcher, region: Region): Promise<void> {
  const support = proof.problem.vertices.map((_, t) => region.features(t, ON));
  if (!meetsBudgets(proof.problem, support)) return;
  if (search.settleLeaf) await search.settleLeaf(support);
  else proof.offer(await proof.through(fitInSlices(proof.problem, support)));
}

/** Two regions that cover one between them, by branching on an s if `global` is overdrawn, else on a z. */
function divide(problem: Problem, region: Region, z: Float64Array): Region[] {
  if (!region.propagate()) return [];
  const [without, within] = [region.copy(), region.copy()];
  const feature = contestedFeature(problem, region, z);
  if (feature >= 0) {
    without.exclude(feature);
    within.charged[feature] = 1;
    return [without, within];
  }
  let chosen = -1;
  for (let i = 0, best = -1; i < z.length; i++) {
    const score = z[i] * (1 + LEAN_TO_ONE - z[i]);
    if (region.state[i] === FREE && !(score <= best)) [best, chosen] = [score, i];
  }
  if (chosen < 0) return [region];
  without.state[chosen] = OFF;
  within.state[chosen] = ON;
  return [without, within];
}

/** The feature most in doubt, if more are in play than `global` allows; otherwise −1. */
function contestedFeature(problem: Problem, region: Region, z: Float64Array): number {
  const D = problem.features;
  const s = new Float64Array(D);
  const total = new Float64Array(D);
  z.forEach((value, i) => {
    if (region.state[i] === OFF) return;
    s[i % D] = Math.max(s[i % D], value);
    total[i % D] += value;
  });
  const inPlay = s.filter((value, d) => region.charged[d] || value > NEARLY_WHOLE).length;
  let chosen = -1;
  for (let d = 0, best = 0; d < D && inPlay > problem.global; d++) {
    const score = total[d] * (1 - s[d]);
    const inDoubt = !region.charged[d] && Math.abs(s[d] - 0.5) < 0.5 - NEARLY_WHOLE;
    if (inDoubt && score > best) [best, chosen] = [score, d];
  }
  return chosen;
}
