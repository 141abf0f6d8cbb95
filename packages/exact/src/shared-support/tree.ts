import { dotColumns, pickColumns, pooledGram, solveShared, sumsOf } from "@slowvary/oracle/core";
import type { SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import { Frontier } from "../frontier.js";
import { countSubsets } from "../subset/subset-problem.js";
import { cutAt, PENALTY_ALONE } from "./perspective.js";
import { SharedRelaxation } from "./relaxation.js";
import { gramShift, unexplained } from "./shift.js";
import { ascending, lowestOf, type Subsets } from "./subsets.js";

/** Up to this many features, the root's relaxation starts with all of them, at this z. */
const [FEW_FEATURES, FIRST_Z] = [32, 0.3];
/** A node of at most this many supports has them costed. */
const FEW_SUPPORTS = 3;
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

/**
 * Best subset over features, for one support at all vertices: branch and bound on the perspective
 * relaxation. `best` and `bound` are valid whenever `search` yields.
 */
export class SupportTree {
  bound = 0;
  /** Roughly the multiplications so far. */
  work = 0;
  private discarded = Infinity;
  private readonly open: Frontier<Subsets>;
  private readonly costed = new Set<string>();

  /** It takes a tightened problem, of whose budgets only `local` counts. */
  constructor(
    private readonly problem: Problem,
    public best: SharedFit,
    private readonly gap: number,
  ) {
    const { features: D, graph, required = [] } = problem;
    this.open = new Frontier(8 * (D + graph.size));
    const free = [...Array(D).keys()].filter((d) => !required.includes(d));
    const z = new Float64Array(D).fill(D <= FEW_FEATURES ? FIRST_Z : 0);
    for (const d of best.features) z[d] = 1;
    this.open.push({
      forced: required,
      free,
      bound: 0,
      shift: PENALTY_ALONE,
      shiftedAt: Infinity,
      z,
      start: best,
    });
  }

  /** Ends only with the proof complete. */
  *search(): Generator<void> {
    for (let node = this.open.pop(); node; node = this.open.pop()) {
      this.raise(node.bound);
      yield;
      if (!this.discards(node.bound)) yield* this.visit(node);
    }
    this.raise(Infinity);
  }

  private *visit(parent: Subsets): Generator<void> {
    const { forced, free, start } = parent;
    const slots = this.problem.local - forced.length;
    if (slots >= free.length) return this.cost([...forced, ...free], start);
    if (slots === 0) return this.cost(forced, start);
    if (slots === 1 && free.length <= FEW_SUPPORTS) {
      for (const d of free) yield this.cost([...forced, d], start);
      return;
    }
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
    this.branch({ ...node, bound }, relaxation, slots);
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

  /** With the free features in order of worth, child i keeps the first i and drops the next. */
  private branch(node: Subsets, relaxation: SharedRelaxation, slots: number): void {
    const { cut, z, fit, direct } = relaxation;
    // Beside any one feature, the other slots gain no more than the best do.
    const rest = lowestOf(cut!, node.forced, node.free, slots - 1);
    const hopeful = node.free.filter((d) => !this.discards(rest - cut!.gains[d]));
    const worth = this.worthOf(relaxation);
    const order = hopeful.sort((a, b) => worth[b] - worth[a]);
    // A support smaller than `local` is no better than one that holds it, so none is left out.
    for (let i = 0; i <= slots && order.length >= slots; i++) {
      const forced = [...node.forced, ...order.slice(0, i)];
      const free = i < slots ? order.slice(i + 1) : [];
      const bound = Math.max(node.bound, lowestOf(cut!, forced, free, slots - i));
      if (free.length < slots - i || this.discards(bound)) continue;
      if (i === slots) this.cost(forced, fit);
      else this.open.push({ ...node, forced, free, bound, z, start: direct ? undefined : fit });
    }
  }

  /** About what dropping each feature would cost: its gain in the cut, and the part of its effect that no other could take over. */
  private worthOf({ cut, z, fit }: SharedRelaxation): Float64Array {
    const { problem } = this;
    const { features, coefficients } = fit!;
    const squares = pickColumns(
      sumsOf(problem).squares,
      problem.features,
      features,
      problem.graph.size,
    );
    for (let i = 0; i < squares.length; i++) squares[i] *= coefficients[i];
    const effects = dotColumns(coefficients, squares, features.length);
    const left = unexplained(problem, features, problem.ridge);
    const worth = new Float64Array(problem.features);
    features.forEach((d, j) => {
      const total = pooledGram(problem)[d * (problem.features + 1)];
      worth[d] = z[d] * cut!.gains[d] + (effects[j] * left[j]) / total || 0;
    });
    return worth;
  }

  /** Settles one support: by a bound if a rough solve gives one that is enough, and otherwise by its objective. */
  private cost(support: readonly number[], start: SharedFit | undefined): void {
    const { problem } = this;
    const features = ascending(support);
    if (this.costed.has(features.join())) return;
    this.costed.add(features.join());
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

  private get cutoff(): number {
    return this.best.objective * (1 - this.gap);
  }

  /** Whether supports with this bound need no search. If so, the bound goes into the proof. */
  private discards(bound: number): boolean {
    if (!(bound >= this.cutoff)) return false;
    this.discarded = Math.min(this.discarded, bound);
    return true;
  }

  /** Takes a bound on the node in hand. */
  private raise(bound: number): void {
    const least = Math.min(bound, this.open.bound, this.discarded, this.best.objective);
    this.bound = Math.max(this.bound, least);
  }
}
