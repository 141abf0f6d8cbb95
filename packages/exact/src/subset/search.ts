import type { Sliced } from "@slowvary/linalg";
import { Frontier } from "../frontier.js";
import { Enumerator } from "./enumerate.js";
import { SubsetRelaxation } from "./relax.js";
import { Shortlist, type Subset } from "./shortlist.js";
import { countSubsets, type SubsetProblem } from "./subset-problem.js";

export interface SubsetOptions {
  /** Good sets to start from. They and their neighbours are tried first. */
  readonly seeds: readonly (readonly number[])[];
  /** List at most `keep` sets, each within `slack` of the best. */
  readonly keep: number;
  readonly slack: number;
  /** Search for sets up to this far above the best; below 0, accept that much of a gap. */
  readonly reach: number;
  /** A suspended search of the same problem, to carry on from. */
  readonly resume?: SubsetResult;
}

export interface SubsetResult {
  /** Best first. */
  readonly subsets: Subset[];
  /** No set is worth less, */
  readonly bound: number;
  /** and none outside `subsets` is worth less than this. */
  readonly unlisted: number;
  readonly work: number;
  /** Where a suspended search stood. */
  readonly state?: { open: Node[]; pruned: number; threshold: number };
}

interface Node {
  readonly on: number[];
  readonly free: number[];
  readonly z: Float64Array;
  readonly bound: number;
}

/** Up to this many sets, trying all is quicker than bounding them: at a node, and at the root. */
const FEW_SETS = 15_000;
const ENUMERABLE = 400_000;
/** A look at a seed's neighbours is skipped if it would take more multiplications. */
const NEIGHBOUR_WORK = 3e7;
/** An enumeration's multiplications beside its elimination, roughly: for the call, and for a set. */
const [CALL_WORK, SET_WORK] = [1000, 5];
/** An open node's memory: for its objects, and for each index's z and place in a list. */
const [NODE_BYTES, INDEX_BYTES] = [200, 16];

/** Best-subset search: branch and bound on the relaxation, with enumeration of small subtrees. */
export class SubsetSearch {
  work = 0;
  private readonly shortlist: Shortlist;
  private readonly enumerator: Enumerator;
  private readonly relaxation: SubsetRelaxation;
  private readonly open: Frontier<Node>;
  /** The least bound of the parts given up. */
  private pruned = Infinity;

  constructor(
    private readonly problem: SubsetProblem,
    private readonly options: SubsetOptions,
    mostEnumerated = ENUMERABLE,
  ) {
    const { target, forced, limit } = problem;
    this.shortlist = new Shortlist(options.keep, options.slack);
    this.enumerator = new Enumerator(problem, this.shortlist);
    this.relaxation = new SubsetRelaxation(problem);
    this.open = new Frontier(NODE_BYTES + INDEX_BYTES * target.length);

    if (options.resume?.state) {
      const { subsets, state } = options.resume;
      for (const { indices, value } of subsets) this.shortlist.offer(indices, value);
      for (const node of state.open) this.open.push(node);
      this.shortlist.threshold = state.threshold;
      this.pruned = state.pruned;
      return;
    }
    const free = [...target.keys()].filter((d) => !forced.includes(d));
    const enumerable = countSubsets(free.length, limit - forced.length) <= mostEnumerated;
    for (const seed of [...options.seeds, forced]) this.enumerate(seed, [], 0);
    const affordable = limit ** 3 * target.length <= NEIGHBOUR_WORK;
    for (const seed of affordable ? options.seeds : []) this.tryNeighbours(seed, free);
    if (enumerable) {
      this.enumerate(forced, free, limit - forced.length);
    } else {
      const z = new Float64Array(target.length);
      for (const d of this.shortlist.list()[0].indices) z[d] = 1;
      this.open.push({ on: [...forced], free, z, bound: -Infinity });
    }
  }

  /**
   * Searches on for about `work` multiplications, and returns whether the search is complete.
   * `result` is not valid during a pause, when a node is under way.
   */
  *advance(work: number): Sliced<boolean> {
    for (const limit = this.work + work; this.work < limit;) {
      const node = this.open.pop();
      if (!node) break;
      const before = this.work;
      yield* this.expand(node);
      yield this.work - before;
    }
    return this.open.bound === Infinity;
  }

  get result(): SubsetResult {
    const subsets = this.shortlist.list();
    const unsearched = Math.min(this.pruned, this.open.bound);
    const bound = Math.min(unsearched, this.shortlist.best);
    return {
      subsets,
      bound,
      unlisted: Math.min(unsearched, this.shortlist.threshold),
      work: this.work,
    };
  }

  /** The result, with all that it takes to resume. This search is spent afterwards. */
  suspend(): SubsetResult {
    const { result, pruned, shortlist } = this;
    const open: Node[] = [];
    for (let node = this.open.pop(); node; node = this.open.pop()) open.push(node);
    return { ...result, state: { open, pruned, threshold: shortlist.threshold } };
  }

  private get threshold(): number {
    return Math.min(this.shortlist.threshold, this.shortlist.best + this.options.reach);
  }

  /** Whether a part with this bound is given up. */
  private prune(bound: number): boolean {
    if (!(bound >= this.threshold)) return false;
    this.pruned = Math.min(this.pruned, bound);
    return true;
  }

  private *expand(node: Node): Sliced {
    if (this.prune(node.bound) || this.finishSmall(node.on, node.free)) return;
    const { z } = node;
    const relaxed = yield* this.relaxation.solve(node.on, node.free, z, this.threshold);
    this.work += relaxed.work;
    if (this.prune(relaxed.bound)) return;
    this.round(node);

    const on = [...node.on];
    const free: number[] = [];
    for (const d of node.free) {
      if (!this.prune(relaxed.bound + Math.abs(relaxed.reduced[d]))) free.push(d);
      else if (relaxed.reduced[d] < 0) on.push(d);
    }
    if (this.finishSmall(on, free)) return;

    // Without the largest coefficient the bound rises most, and with it the rest is nearer to small.
    const size = (d: number): number =>
      relaxed.gamma[d] ** 2 * this.problem.matrix[d * z.length + d];
    const chosen = free.reduce((best, d) => (size(d) > size(best) ? d : best));
    const rest = free.filter((d) => d !== chosen);
    const reduced = relaxed.reduced[chosen];
    const bound = (rise: number): number => Math.max(node.bound, relaxed.bound + Math.max(0, rise));
    this.open.push(this.child(on, rest, z, bound(-reduced)));
    this.open.push(this.child([...on, chosen], rest, z, bound(reduced)));
  }

  /** A node whose z is the parent's, made to fit. */
  private child(on: number[], free: number[], parent: Float64Array, bound: number): Node {
    const z = new Float64Array(parent.length);
    const total = free.reduce((sum, d) => sum + parent[d], 0);
    const shrink = Math.min(1, (this.problem.limit - on.length) / total);
    for (const d of on) z[d] = 1;
    for (const d of free) z[d] = parent[d] * shrink || 0;
    return { on, free, z, bound };
  }

  private finishSmall(on: number[], free: number[]): boolean {
    const more = this.problem.limit - on.length;
    if (more > 1 && countSubsets(free.length, more) > FEW_SETS) return false;
    if (more >= 0) this.enumerate(on, free, more);
    return true;
  }

  /** Tries the indices of largest z, with the last place open to all. */
  private round({ on, free, z }: Node): void {
    const likely = free.filter((d) => z[d] > 0).sort((a, b) => z[b] - z[a]);
    const taken = likely.slice(0, this.problem.limit - on.length - 1);
    this.enumerate(
      [...on, ...taken],
      free.filter((d) => !taken.includes(d)),
      1,
    );
  }

  private tryNeighbours(seed: readonly number[], free: number[]): void {
    const outside = free.filter((d) => !seed.includes(d));
    if (seed.length < this.problem.limit) this.enumerate(seed, outside, 1);
    for (const leaving of seed) {
      if (free.includes(leaving))
        this.enumerate(
          seed.filter((d) => d !== leaving),
          outside,
          1,
        );
    }
  }

  private enumerate(on: readonly number[], free: readonly number[], more: number): void {
    this.enumerator.run(on, free, more);
    this.work +=
      CALL_WORK +
      on.length ** 2 * (on.length + free.length) +
      SET_WORK * countSubsets(free.length, more);
  }
}
