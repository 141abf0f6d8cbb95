import { dotColumns, pickColumns, pooledGram, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import { Frontier } from "../frontier.js";
import { PENALTY_ALONE, type SharedCut } from "./perspective.js";
import { unexplained } from "./shift.js";
import { ascending, lowestOf, type Subsets } from "./subsets.js";

/** Up to this many features, the root's relaxation starts with all of them, at this z. */
const [FEW_FEATURES, FIRST_Z] = [32, 0.3];
/** A node of at most this many supports has them costed. */
const FEW_SUPPORTS = 3;

/** A node's valid cut, with the point of its relaxation that guides the branching. */
export interface Relaxed {
  readonly cut: SharedCut;
  readonly z: Float64Array;
  readonly fit: SharedFit;
  /** What the children start from. */
  readonly start: SharedFit | undefined;
}

/**
 * Best subset over features, for one support at all vertices, by branch and bound. A subclass says
 * how to bound a node and to cost a support. `best` and `bound` are valid whenever `search` yields.
 */
export abstract class SubsetTree {
  bound = 0;
  /** Roughly the multiplications so far. */
  work = 0;
  /** For each feature, a number that it shares with those that it can change places with. */
  protected twins: readonly number[] | undefined;
  private discarded = Infinity;
  private readonly open: Frontier<Subsets>;
  private readonly costed = new Set<string>();

  /** It takes a tightened problem, of whose budgets only `local` counts. */
  constructor(
    protected readonly problem: Problem,
    public best: SharedFit,
    private readonly gap: number,
    startBytes = 0,
  ) {
    const { features: D, graph, required = [] } = problem;
    this.open = new Frontier(8 * (D + graph.size) + startBytes);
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

  /** Whether two features can change places in any model. A support with only the second then has its like in a later child. */
  private areTwins(d: number, e: number): boolean {
    return this.twins !== undefined && this.twins[d] === this.twins[e];
  }

  /** Bounds a node of several supports, and then discards it or branches. */
  protected abstract relax(node: Subsets, slots: number): Generator<void>;

  /** Settles one support, ascending: it is discarded with a bound, or is no better than `best` afterwards. */
  protected abstract settle(features: readonly number[], start: SharedFit | undefined): void;

  private *visit(node: Subsets): Generator<void> {
    const { forced, free, start } = node;
    const slots = this.problem.local - forced.length;
    if (slots >= free.length) return this.cost([...forced, ...free], start);
    if (slots === 0) return this.cost(forced, start);
    if (slots === 1 && free.length <= FEW_SUPPORTS) {
      for (const d of free) yield this.cost([...forced, d], start);
      return;
    }
    yield* this.relax(node, slots);
  }

  /** With the free features in order of worth, child i keeps the first i and drops the next. */
  protected branch(node: Subsets, relaxation: Relaxed, slots: number): void {
    const { cut, z, fit, start } = relaxation;
    // Beside any one feature, the other slots gain no more than the best do.
    const rest = lowestOf(cut, node.forced, node.free, slots - 1);
    const hopeful = node.free.filter((d) => !this.discards(rest - cut.gains[d]));
    const worth = this.worthOf(relaxation);
    const order = hopeful.sort((a, b) => worth[b] - worth[a]);
    // A support smaller than `local` is no better than one that holds it, so none is left out.
    for (let i = 0; i <= slots && order.length >= slots; i++) {
      const forced = [...node.forced, ...order.slice(0, i)];
      const free = i < slots ? order.slice(i + 1).filter((d) => !this.areTwins(d, order[i])) : [];
      const bound = Math.max(node.bound, lowestOf(cut, forced, free, slots - i));
      if (free.length < slots - i || this.discards(bound)) continue;
      if (i === slots) this.cost(forced, fit);
      else this.open.push({ ...node, forced, free, bound, z, start });
    }
  }

  /** About what dropping each feature would cost: its gain in the cut, and the part of its effect that no other could take over. */
  private worthOf({ cut, z, fit }: Relaxed): Float64Array {
    const { problem } = this;
    const { features, coefficients } = fit;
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
      worth[d] = z[d] * cut.gains[d] + (effects[j] * left[j]) / total || 0;
    });
    return worth;
  }

  private cost(support: readonly number[], start: SharedFit | undefined): void {
    const features = ascending(support);
    if (this.costed.has(features.join())) return;
    this.costed.add(features.join());
    this.settle(features, start);
  }

  protected get cutoff(): number {
    return this.best.objective * (1 - this.gap);
  }

  /** Whether supports with this bound need no search. If so, the bound goes into the proof. */
  protected discards(bound: number): boolean {
    if (!(bound >= this.cutoff)) return false;
    this.discard(bound);
    return true;
  }

  protected discard(bound: number): void {
    this.discarded = Math.min(this.discarded, bound);
  }

  /** Takes a bound on the node in hand. */
  protected raise(bound: number): void {
    const least = Math.min(bound, this.open.bound, this.discarded, this.best.objective);
    this.bound = Math.max(this.bound, least);
  }
}
