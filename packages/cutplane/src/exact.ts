import { SwapSearch } from "@slowvary/heuristic";
import type { MasterSolver } from "@slowvary/master";
import { plainDelta } from "@slowvary/oracle/core";
import type { Problem, Solution } from "@slowvary/problem";
import { Proof, type ProofOptions } from "./proof.js";
import { Region } from "./region.js";
import { Relaxation, type Relaxed } from "./relaxation/relaxation.js";
import { Shifts } from "./shift/shifts.js";
import { proveSingleVertex } from "./single-vertex.js";
import { Split, type SplitWarm } from "./split/split.js";
import { Threads } from "./threads.js";
import { branchAndBound, type Bounded } from "./tree.js";

export interface ExactOptions extends ProofOptions {
  readonly backend: MasterSolver;
  readonly threads?: number;
}

/** In units of T · D³: the even shift is worth trying first up to here, and the aimed one up to here. */
const CHEAP_EVEN = 1e9;
const CHEAP_AIM = 2e7;
/** Rounds of the root relaxation. Where the split bound follows, only its solution is needed. */
const [GLANCE, ROUGH, THOROUGH] = [2, 6, 40];
/** The relaxation comes first while its LP is likely to have at most this many columns. */
const CHEAP_LP = 3500;
/** In units of local³ · D, which one look at a support's neighbours costs: the split bound's limit. */
const CHEAP_SUPPORTS = 3e6;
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
  /** The split bound at the root, unless it was too dear, or no better than the relaxation. */
  private split: { bounder: Split; root: Bounded<SplitWarm> } | undefined;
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
    this.relaxation.delta = await this.shifts.even(this.region);
    await this.relax(ROUGH);
    if (size <= CHEAP_AIM) await this.aim(2, ROUGH);
    await this.splitRoot();
  }

  /** On a large graph one LP takes seconds, and the split bound needs none. */
  private async splitFirst(size: number): Promise<void> {
    const { relaxation, shifts, region } = this;
    relaxation.delta = await shifts.even(region);
    if (size <= 10 * CHEAP_AIM) relaxation.delta = await shifts.aimAtBest(region, relaxation.delta);
    await this.splitRoot();
  }

  /** Solves the root relaxation under the current shift, and rounds its solution. */
  private async relax(rounds: number): Promise<void> {
    const { relaxation, region, bound } = this;
    const warm = this.relaxed?.warm ?? relaxation.start();
    this.relaxed = await relaxation.bound({ region, bound, warm }, this.raise, rounds);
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
    const { region, bound } = this;
    const bounder = new Split(this.proof, this.threads, this.relaxation.delta);
    const round = (z: Float64Array): Promise<void> => this.search.round(z);
    const root = await bounder.bound({ region, bound, warm: bounder.start() }, this.raise, round);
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
