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
  private bound = 0;

  constructor(
    private readonly proof: Proof,
    options: ExactOptions,
  ) {
    this.search = new SwapSearch(proof);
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
    if (size > CHEAP_EVEN) await this.relax(GLANCE);
    this.relaxation.delta = await this.shifts.even(this.region);
    await this.relax(ROUGH);
    if (size <= CHEAP_AIM) await this.aim(2, ROUGH);
    let split = await this.split();
    await search.explore(Math.max(KICK_WORK, search.work));

    if (size > CHEAP_AIM || !split) {
      await this.aim(3, THOROUGH);
      if (size > CHEAP_AIM) split = await this.split();
    }
    if (split)
      return branchAndBound(proof, search, split.bounder, { ...split.root, bound: this.bound });
    return branchAndBound(proof, search, this.relaxation, { ...this.relaxed!, bound: this.bound });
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

  /** The split bound at the root; undefined if it is too dear here, or no better than the relaxation. */
  private async split(): Promise<{ bounder: Split; root: Bounded<SplitWarm> } | undefined> {
    const { region, bound } = this;
    const bounder = new Split(this.proof, this.threads, this.relaxation.delta);
    const round = (z: Float64Array): Promise<void> => this.search.round(z);
    const root = await bounder.bound({ region, bound, warm: bounder.start() }, this.raise, round);
    await this.afterBound(root.z);
    return root.own >= this.relaxed!.bound ? { bounder, root } : undefined;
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
