import { components, sharesSupport, type Problem } from "@slowvary/problem";
import { decompose } from "./lagrangian/steps.js";
import { aimAndRelax, relax } from "./relaxation/steps.js";
import type { PlanStep } from "./root.js";
import { boundShared, sharedSupport, startShared } from "./shared-support/steps.js";
import { aimAtBest, shiftEvenly } from "./shift/steps.js";
import { acceptRequired, asFallback, branch, kicks, swapSearch, swapsFromBest } from "./steps.js";
import { subsetSearch } from "./subset/steps.js";
import { countSubsets } from "./subset/subset-problem.js";
import { branchUnbudgeted, unbudgetedIfSingular } from "./unbudgeted/steps.js";

/** In units of T · D³: up to here the even shift comes before any bound, */
const CHEAP_EVEN = 1e9;
/** up to here the aimed shifts come before the Lagrangian decomposition, */
const CHEAP_AIM = 2e7;
/** and up to here one aim does, which needs no relaxation. */
const CHEAP_SINGLE_AIM = 2e8;
/** The relaxation comes first while its LP is likely to have at most this many columns. */
const CHEAP_LP = 3500;
/** The LP's working set tends to reach this many times `local` features. */
const WORKING_SET_GROWTH = 6;
/** In units of local³ · D, which one look at a support's neighbours costs: the decomposition's limit. */
const CHEAP_SUPPORTS = 3e6;
/** In units of D² for each vertex, edge and support: the most that trying them all may cost. */
const CHEAP_SUPPORT_TREE = 3e7;
/** Up to this many changes, or from this many vertices on, the shared support's prover goes first. */
const [FEW_CHANGES, LARGE_GRAPH] = [8, 500];

/**
 * The steps that prove a problem, cheapest first. The last always completes the proof. They depend
 * on sizes alone, never on the clock, so a solve that ends in time always ends the same way.
 */
export function planFor(problem: Problem): PlanStep[] {
  const { graph, local, required = [] } = problem;
  if (local === required.length) return [acceptRequired];
  if (graph.size === 1) return [swapSearch, subsetSearch];
  if (sharesSupport(problem)) return [sharedSupport];
  if (hasFewSupports(problem)) return [swapSearch, branchUnbudgeted];
  const cheap = whatIsCheap(problem);
  const decomposesFirst = !cheap.lp && cheap.evenShift && cheap.decomposition;
  const start = isNearlyShared(problem) ? [startShared, boundShared, swapsFromBest] : [swapSearch];
  return [...start, ...(decomposesFirst ? decomposeFirst(cheap) : relaxFirst(cheap)), branch];
}

function relaxFirst(cheap: Cheap): PlanStep[] {
  return [
    ...when(!cheap.evenShift, relax("brief")),
    shiftEvenly,
    ...when(cheap.evenShift, unbudgetedIfSingular),
    relax("rough"),
    ...when(cheap.aims, aimAndRelax("rough")),
    ...when(cheap.decomposition, decompose),
    kicks,
    // What is too dear to come first is still better than branching without it.
    cheap.aims ? asFallback(aimAndRelax("thorough")) : aimAndRelax("thorough"),
    ...when(!cheap.aims && cheap.decomposition, decompose),
  ];
}

/** On a large graph one LP takes seconds, and the decomposition needs none. */
function decomposeFirst(cheap: Cheap): PlanStep[] {
  return [
    shiftEvenly,
    unbudgetedIfSingular,
    ...when(cheap.singleAim, aimAtBest),
    decompose,
    kicks,
    asFallback(aimAndRelax("thorough")),
    ...when(!cheap.aims, asFallback(decompose)),
  ];
}

function when(condition: boolean, step: PlanStep): PlanStep[] {
  return condition ? [step] : [];
}

type Cheap = Record<"evenShift" | "aims" | "singleAim" | "lp" | "decomposition", boolean>;

function whatIsCheap({ graph, features, local }: Problem): Cheap {
  const factoring = graph.size * features ** 3;
  const workingSet = Math.min(features, WORKING_SET_GROWTH * local);
  return {
    evenShift: factoring <= CHEAP_EVEN,
    aims: factoring <= CHEAP_AIM,
    singleAim: factoring <= CHEAP_SINGLE_AIM,
    lp: (graph.size + graph.edges.length) * workingSet <= CHEAP_LP,
    decomposition: local ** 3 * features <= CHEAP_SUPPORTS,
  };
}

/** On a large graph too, since there the other bounds take long to say anything. */
function isNearlyShared({ graph, changes }: Problem): boolean {
  return (graph.edges.length > 0 && changes <= FEW_CHANGES) || graph.size >= LARGE_GRAPH;
}

/** With no change allowed, each component has one support, and there may be few enough to try. */
function hasFewSupports({ graph, features, local, changes, required = [] }: Problem): boolean {
  const supports =
    countSubsets(features - required.length, local - required.length) ** components(graph).length;
  return (
    changes === 0 &&
    supports * (graph.size + graph.edges.length) * features ** 2 <= CHEAP_SUPPORT_TREE
  );
}
