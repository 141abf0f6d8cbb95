import { solveShared, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import { countSubsets } from "../subset/subset-problem.js";
import { cutAt, PENALTY_ALONE } from "./perspective.js";
import { SharedRelaxation } from "./relaxation.js";
import { gramShift } from "./shift.js";
import { SubsetTree } from "./subset-tree.js";
import { ascending, lowestOf, type Subsets } from "./subsets.js";

const MOST_STEPS = 40;
/** Within this share of the cutoff, a node is branched as soon as its relaxation cannot reach that. */
const NEAR = 0.02;
/** After so many multiplications the search may not end, and a gap of that size would stay. The share is then this. */
const [LONG_SEARCH, NEAR_LATER] = [2e9, 0.001];
/** Further off, the bound may be the one reported, so the relaxation goes on until only this share of its gap is its own. */
const CONVERGED = 0.1;
/** A node of so many supports gets a new shift, once this share of the last one's free features is left. */
const [SHIFT_SUPPORTS, SHIFT_AGAIN] = [1e4, 0.6];
/** A shift's factorisation may cost this many multiplications, or this share of the work so far. */
const [CHEAP_SHIFT, SHIFT_SHARE] = [5e8, 0.003];
/** An iterative solve's error, as a share of the objective. A cut magnifies it, the more so the lighter the ridge. */
const TOLERANCE = 1e-8;

/** The tree for squared error, on the perspective relaxation. */
export class SupportTree extends SubsetTree {
  protected *relax(parent: Subsets, slots: number): Generator<void> {
    const node = this.shifted(parent, slots);
    const relaxation = new SharedRelaxation(this.problem, node);
    let { bound } = node;
    for (let step = 0; step < MOST_STEPS; step++) {
      this.work += relaxation.step(this.tolerance);
      bound = Math.max(bound, relaxation.bound);
      if (this.discards(bound)) return;
      this.raise(bound);
      yield;
      if (this.isSettled(relaxation, bound)) break;
    }
    const { cut, z, fit, direct } = relaxation;
    const start = direct ? undefined : fit;
    this.branch({ ...node, bound }, { cut: cut!, z, fit: fit!, start }, slots);
  }

  private shifted(node: Subsets, slots: number): Subsets {
    const { forced, free, shiftedAt } = node;
    if (free.length > SHIFT_AGAIN * shiftedAt || countSubsets(free.length, slots) < SHIFT_SUPPORTS)
      return node;
    const mostWork = Math.max(CHEAP_SHIFT, SHIFT_SHARE * this.work);
    const { shift, work } = gramShift(
      this.problem,
      ascending([...forced, ...free]),
      free,
      mostWork,
    );
    this.work += work;
    return work === 0 ? node : { ...node, shift: shift ?? node.shift, shiftedAt: free.length };
  }

  /** Whether more steps of the relaxation would be wasted. */
  private isSettled(relaxation: SharedRelaxation, bound: number): boolean {
    const { cutoff } = this;
    const room = relaxation.fit!.objective - relaxation.bound;
    const near = this.work < LONG_SEARCH ? NEAR : NEAR_LATER;
    const share = cutoff - bound < near * cutoff ? 1 : CONVERGED;
    return room < share * (cutoff - relaxation.bound);
  }

  /** By a bound if a rough solve gives one that is enough, and otherwise by its objective. */
  protected settle(features: readonly number[], start: SharedFit | undefined): void {
    const { problem } = this;
    let { fit, solver } = solveShared(problem, features, { start, tolerance: this.tolerance });
    this.work += solver.work;
    if (!solver.direct) {
      const cut = cutAt(
        problem,
        PENALTY_ALONE,
        features,
        fit,
        features.map(() => 1),
      );
      const isWorse = fit.objective > this.best.objective;
      if (isWorse && this.discards(lowestOf(cut, features, [], 0))) return;
      ({ fit, solver } = solveShared(problem, features, { start: fit }));
      this.work += solver.work;
    }
    if (fit.objective < this.best.objective) this.best = fit;
  }

  private get tolerance(): number {
    return (TOLERANCE * this.best.objective) / sumsOf(this.problem).yy || 0;
  }
}
