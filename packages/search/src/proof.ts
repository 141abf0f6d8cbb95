import type { Problem, Status } from "@slowvary/problem";
import type { RunOptions } from "./clock.js";
import { Run } from "./run.js";

/** A proof aims at a hair less than the gap asked for, so that rounding cannot report one above it. */
const GAP_MARGIN = 0.9999;

export interface ProofOptions extends RunOptions {
  /** The relative gap at which to stop. */
  readonly gap: number;
}

/**
 * A run that also keeps the bound. Every support is either in a part of the search that is still
 * open, or in one that was discarded with a bound of its own; the least of these is the proof.
 */
export class Proof extends Run {
  override bound = 0;
  private discarded = Infinity;
  readonly gap: number;

  constructor(problem: Problem, options: ProofOptions) {
    super(problem, options);
    this.gap = GAP_MARGIN * options.gap;
  }

  /** A part of the search whose bound reaches this is not worth searching. */
  get cutoff(): number {
    const { objective } = this.best;
    return objective * (objective > 0 ? 1 - this.gap : 1 + this.gap);
  }

  override get stopped(): Status | undefined {
    return this.bound >= this.cutoff ? "optimal" : super.stopped;
  }

  /** Records the bound of a part that will not be searched. */
  discard(bound: number): void {
    if (bound < this.discarded) this.discarded = bound;
  }

  /** Records a bound on all that is not discarded. */
  raise(open: number): void {
    const bound = Math.min(open, this.discarded);
    if (bound > this.bound) this.bound = bound;
  }
}
