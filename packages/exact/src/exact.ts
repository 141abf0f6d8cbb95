import type { MasterSolver } from "@slowvary/master";
import { plainDelta } from "@slowvary/oracle/core";
import { components, type Problem, type Solution } from "@slowvary/problem";
import { Proof, SwapSearch, type ProofOptions } from "@slowvary/search";
import { Region } from "./region.js";
import { Relaxation, type Relaxed } from "./relaxation/relaxation.js";
import { Shifts } from "./shift/shifts.js";
import { proveSingleVertex } from "./single-vertex.js";
import { LagrangianDecomposition, type LagrangianWarm } from "./lagrangian/decomposition.js";
import { countSubsets } from "./subset/subset-problem.js";
import { Threads } from "./threads.js";
import { branchAndBound, type Bounded, type Node } from "./tree.js";
import { Unbudgeted } from "./unbudgeted.js";

export interface ExactOptions extends ProofOptions {
  readonly backend: MasterSolver;
  readonly threads?: number;
}

/** In units of T · D³: the even shift is worth trying first up to here, and the aimed one up to here. */
const CHEAP_EVEN = 1e9;
const CHEAP_AIM = 2e7;
/** Rounds of the root relaxation. Where the Lagrangian bound follows, only its solution is needed. */
const [GLANCE, ROUGH, THOROUGH] = [2, 6, 40];
/** The relaxation comes first while its LP is likely to have at most this many columns. */
const CHEAP_LP = 3500;
/** In units of local³ · D, which one look at a support's neighbours costs: the Lagrangian bound's limit. */
const CHEAP_SUPPORTS = 3e6;
/** In units of D² for each vertex, edge and support: the most that trying them all may cost. */
const CHEAP_SUPPORT_TREE = 3e7;
/** Multiplications for one descent: on a large problem, the bound must get its turn. */
const SEARCH_EFFORT = 1e8;
/** Multiplications for kicks, between the first bounds and the dearer ones. */
const KICK_WORK = 2e7;

/** The method `exact`. It takes a tightened problem. */
export async function solveExact(problem: Problem, options: ExactOptions): Promise<Solution> {
  const proof = new Proof(problem, options);
  const solver = new ExactSolver(proof, options);
  try {
    return await proof.finish("optimal", () => solver.solve());
  } finally {
    solver.dispose();
  }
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

/**
 * The steps, cheapest first. The proof stops them wherever they are once the gap is reached, so an
 * easy problem never pays for the later ones. Every choice between steps rests on sizes and counted
 * work, never on the clock, so a solve that ends in time always ends the same way.
 */
class ExactSolver {
  private readonly search: SwapSearch;
  private readonly threads: Threads;
  private readonly shifts: Shifts;
  private readonly relaxation: Relaxation;
  /** What is left of the supports after all that the root's bounds rule out. */
  private readonly region: Region;
  private relaxed: Relaxed | undefined;
  /** The Lagrangian bound at the root, unless it was too dear, or no better than the relaxation. */
  private split: { bounder: LagrangianDecomposition; root: Bounded<LagrangianWarm> } | undefined;
  private bound = 0;

  constructor(
    private readonly proof: Proof,
    options: ExactOptions,
  ) {
    this.search = new SwapSearch(proof, SEARCH_EFFORT);
    this.threads = new Threads(proof, options.threads);
    this.shifts = new Shifts(proof, this.threads);
    this.relaxation = new Relaxation(proof, options.backend, plainDelta(proof.problem));
    this.region = new Region(proof.problem);
  }

  dispose(): void {
    this.threads.close();
    this.relaxation.dispose();
  }

  async solve(): Promise<void> {
    const { proof, search } = this;
    const { graph, features, local, required = [] } = proof.problem;
    if (local === required.length) return proof.raise(proof.best.objective);
    await search.start();
    if (graph.size === 1) return proveSingleVertex(proof, this.shifts);
    if (hasFewSupports(proof.problem)) {
      const bounder = new Unbudgeted(proof.problem);
      return branchAndBound(
        proof,
        search,
        bounder,
        await bounder.bound(this.root(null), this.raise),
      );
    }

    const size = graph.size * features ** 3;
    const columns = (graph.size + graph.edges.length) * Math.min(features, 6 * local);
    const splitsFirst = columns > CHEAP_LP && size <= CHEAP_EVEN && this.splittable;
    if (splitsFirst) await this.splitFirst(size);
    else await this.relaxFirst(size);
    await search.explore(Math.max(KICK_WORK, search.work));

    // What is too dear to come first is still better than branching without it.
    if (!this.split || (size > CHEAP_AIM && !splitsFirst)) {
      if (!this.relaxed) await this.relax(THOROUGH);
      await this.aim(3, THOROUGH);
      if (size > CHEAP_AIM) await this.splitRoot();
    }
    const { split, bound } = this;
    if (split) return branchAndBound(proof, search, split.bounder, { ...split.root, bound });
    return branchAndBound(proof, search, this.relaxation, { ...this.relaxed!, bound });
  }

  private async relaxFirst(size: number): Promise<void> {
    if (size > CHEAP_EVEN) await this.relax(GLANCE);
    await this.shiftEvenly(size);
    await this.relax(ROUGH);
    if (size <= CHEAP_AIM) await this.aim(2, ROUGH);
    await this.splitRoot();
  }

  /** On a large graph one LP takes seconds, and the Lagrangian bound needs none. */
  private async splitFirst(size: number): Promise<void> {
    const { relaxation, shifts, region } = this;
    await this.shiftEvenly(size);
    if (size <= 10 * CHEAP_AIM) relaxation.delta = await shifts.aimAtBest(region, relaxation.delta);
    await this.splitRoot();
  }

  private async shiftEvenly(size: number): Promise<void> {
    const { problem } = this.proof;
    const delta = (this.relaxation.delta = await this.shifts.even(this.region));
    // With mostly singular Gram matrices, the other bounds may take long to pass this simple one.
    const unshifted = delta.filter((value) => value <= problem.ridge).length;
    if (size <= CHEAP_EVEN && unshifted > delta.length / 2)
      await new Unbudgeted(problem).bound(this.root(null), this.raise);
  }

  private root<Warm>(warm: Warm): Node<Warm> {
    return { region: this.region, bound: this.bound, warm };
  }

  /** Solves the root relaxation under the current shift, and rounds its solution. */
  private async relax(rounds: number): Promise<void> {
    const { relaxation } = this;
    const warm = this.relaxed?.warm ?? relaxation.start();
    this.relaxed = await relaxation.bound(this.root(warm), this.raise, rounds);
    await this.afterBound(this.relaxed.z);
  }

  private async aim(times: number, rounds: number): Promise<void> {
    for (let time = 0; time < times; time++) {
      const { z, beta } = this.relaxed!;
      this.relaxation.delta = await this.shifts.aim(this.region, this.relaxation.delta, z, beta);
      await this.relax(rounds);
    }
  }

  private get splittable(): boolean {
    const { local, features } = this.proof.problem;
    return local ** 3 * features <= CHEAP_SUPPORTS;
  }

  private async splitRoot(): Promise<void> {
    if (!this.splittable) return;
    const bounder = new LagrangianDecomposition(this.proof, this.threads, this.relaxation.delta);
    const round = (z: Float64Array): Promise<void> => this.search.round(z);
    const root = await bounder.bound(this.root(bounder.start()), this.raise, round);
    await this.afterBound(root.z);
    const better = this.relaxed ? root.own >= this.relaxed.bound : !bounder.search.overwhelmed;
    this.split = better ? { bounder, root } : undefined;
  }

  private readonly raise = (bound: number): void => {
    this.bound = Math.max(this.bound, bound);
    this.proof.raise(bound);
  };

  private async afterBound(z: Float64Array): Promise<void> {
    // If what the bound has fixed breaks a budget, nothing is left to search.
    if (!this.region.propagate()) this.raise(this.proof.best.objective);
    await this.proof.pause();
    await this.search.round(z);
  }
}
