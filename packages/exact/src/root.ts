import type { MasterSolver } from "@slowvary/master";
import { plainDelta } from "@slowvary/oracle/core";
import { SwapSearch, type Proof } from "@slowvary/search";
import { Region } from "./region.js";
import { Relaxation, type Relaxed } from "./relaxation/relaxation.js";
import { Shifts } from "./shift/shifts.js";
import { Threads } from "./threads.js";
import { branchAndBound, type Bounded, type Bounder, type Node } from "./tree.js";

/** One line of a plan. It gives the proof better models, a higher bound, or both. */
export interface PlanStep {
  readonly name: string;
  run(root: Root): Promise<void>;
}

/** Multiplications for one descent: on a large problem, the bound must get its turn. */
const SEARCH_EFFORT = 1e8;

/** What the steps of a plan share: their tools, and all that is known before any branching. */
export class Root {
  readonly search: SwapSearch;
  readonly threads: Threads;
  readonly shifts: Shifts;
  /** It also holds the current δ. */
  readonly relaxation: Relaxation;
  /** What is left of the supports after all that the bounds rule out. */
  readonly region: Region;
  /** The relaxation's last solution. */
  relaxed: Relaxed | undefined;
  /** The tree of a bound that has beaten the relaxation, if one has. */
  strongerTree: (() => Promise<void>) | undefined;
  private bound = 0;

  constructor(
    readonly proof: Proof,
    backend: MasterSolver,
    threads?: number,
  ) {
    this.search = new SwapSearch(proof, SEARCH_EFFORT);
    this.threads = new Threads(proof, threads);
    this.shifts = new Shifts(proof, this.threads);
    this.relaxation = new Relaxation(proof, backend, plainDelta(proof.problem));
    this.region = new Region(proof.problem);
  }

  /** The root as a node to bound. */
  node<Warm>(warm: Warm): Node<Warm> {
    return { region: this.region, bound: this.bound, warm };
  }

  /** Records a bound on the whole region. */
  readonly raise = (bound: number): void => {
    this.bound = Math.max(this.bound, bound);
    this.proof.raise(bound);
  };

  /** Follows a bound: draws the consequences of what it fixed, and searches from its fractional z. */
  async propagateAndRound(z: Float64Array): Promise<void> {
    // If what the bound has fixed breaks a budget, nothing is left to search.
    if (!this.region.propagate()) this.raise(this.proof.best.objective);
    await this.proof.pause();
    await this.search.round(z);
  }

  /** Completes the proof by branch and bound, from what a bounder made of the root. */
  branch<Warm>(bounder: Bounder<Warm>, bounded: Bounded<Warm>): Promise<void> {
    return branchAndBound(this.proof, this.search, bounder, { ...bounded, bound: this.bound });
  }

  dispose(): void {
    this.threads.close();
    this.relaxation.dispose();
  }
}
