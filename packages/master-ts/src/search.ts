import { tighten, type FlatProgram, type MasterStatus, type Row } from "@slowvary/master";
import {
  findViolation,
  fixIntegers,
  largestMagnitude,
  objectiveAt,
  snap,
} from "@slowvary/master/core";
import FlatQueue from "flatqueue";
import { branch, fractionality, restrict, type TreeNode } from "./branch.js";
import { bindingRows, solveLp } from "./lp.js";
import type { Steps } from "./steps.js";

export interface SearchOptions {
  readonly gap: number;
  readonly start?: Float64Array;
  /** Returns the rows that cut a point off, or none to accept it. */
  readonly separate?: (point: Float64Array, bound: number) => readonly Row[];
}

/** An LP point this close to whole numbers is worth rounding. */
const INTEGRALITY = 1e-7;
/** A node is closed when it can gain no more than this, relative to the objective's size. */
const PRUNING = 1e-9;
const START_FEASIBILITY = 1e-9;

/** Branch and bound with lazy cuts. `bound` and `best` are valid whenever it pauses. */
export class Search {
  best: Float64Array | undefined;
  private bestObjective = Infinity;
  private readonly open = new FlatQueue<TreeNode>();
  private current: TreeNode | undefined = { bound: -Infinity, likely: [] };
  /** The least bound of any closed node, so that pruning within a tolerance never overstates. */
  private closedBound = Infinity;
  /** The least bound of any node given up because its LP could not be certified. */
  private abandonedBound = Infinity;

  private readonly program: ReturnType<typeof tighten>;

  constructor(
    program: FlatProgram,
    private readonly options: SearchOptions,
  ) {
    this.program = tighten(program);
  }

  get bound(): number {
    const { current, open, closedBound, bestObjective } = this;
    const queued = open.peekValue() ?? Infinity;
    return Math.min(current?.bound ?? Infinity, queued, closedBound, bestObjective);
  }

  /** `unbounded` speaks of the relaxation: the program may yet have no integer point. */
  *run(): Steps<MasterStatus> {
    this.tryStart();
    while (this.current) {
      const children = yield* this.explore(this.current);
      if (children === "unbounded") return children;
      if (children.length === 0) this.closedBound = Math.min(this.closedBound, this.current.bound);
      this.current = this.nextNode(children);
      yield;
    }
    if (this.abandonedBound < Infinity && this.mayImprove(this.abandonedBound)) {
      throw new Error("javascript-lp-solver gave no answer to a node's LP that could be verified");
    }
    return this.best ? "optimal" : "infeasible";
  }

  private tryStart(): void {
    const { start } = this.options;
    if (start && !findViolation(this.program, start, START_FEASIBILITY)) {
      this.offer(snap(this.program, start));
    }
  }

  /** Dives into the nearer child, which finds points early, then returns to the weakest bound. */
  private nextNode([nearer, farther]: TreeNode[]): TreeNode | undefined {
    if (farther) this.open.push(farther, farther.bound);
    return nearer ?? this.open.pop();
  }

  /** Solves a node, again after each lazy cut, and returns its children. */
  private *explore(node: TreeNode): Steps<TreeNode[] | "unbounded"> {
    if (!this.mayImprove(node.bound)) return [];
    const box = restrict(this.program, node);
    let lastCut: Float64Array | undefined;
    for (;;) {
      const lp = yield* solveLp(box, node.likely);
      if (lp.status === "unbounded") return lp.status;
      node.bound = Math.max(node.bound, lp.bound);
      if (!this.mayImprove(node.bound)) return [];
      if (lp.status !== "optimal") return this.branchBlindly(node, box);
      node.likely = bindingRows(lp.duals);
      if (fractionality(box, lp.point) > INTEGRALITY) return branch(node, box, lp.point);

      const point = yield* this.round(box, node, lp.point);
      if (!point) return branch(node, box, lp.point);
      // Cuts that leave the point where it was hold there already, within the LP's tolerance.
      if (lastCut?.every((value, j) => Math.abs(value - point[j]) <= 1e-12)) this.keep(point);
      else if (!this.offer(point)) {
        lastCut = point;
        continue;
      }
      const isSettled = point === lp.point || !this.mayImprove(node.bound);
      return isSettled ? [] : branch(node, box, lp.point);
    }
  }

  /** A steep row magnifies any rounding, so the other columns are solved for again. */
  private *round(
    box: FlatProgram,
    node: TreeNode,
    near: Float64Array,
  ): Steps<Float64Array | undefined> {
    if (fractionality(box, near) === 0) return near;
    const lp = yield* solveLp(fixIntegers(box, near), node.likely);
    return lp.status === "optimal" ? lp.point : undefined;
  }

  /** Fixing columns makes an LP easier, so a failed one is split, not trusted. */
  private branchBlindly(node: TreeNode, box: FlatProgram): TreeNode[] {
    const children = branch(node, box);
    if (children.length === 0) this.abandonedBound = Math.min(this.abandonedBound, node.bound);
    return children;
  }

  /** Returns whether the lazy cuts let the point stand. */
  private offer(point: Float64Array): boolean {
    const cuts = this.options.separate?.(point.slice(), this.bound) ?? [];
    if (cuts.length === 0) this.keep(point);
    for (const cut of tighten({ ...this.program, rows: cuts }).rows) this.program.rows.push(cut);
    return cuts.length === 0;
  }

  private keep(point: Float64Array): void {
    const objective = objectiveAt(this.program, point);
    if (objective >= this.bestObjective) return;
    this.best = point;
    this.bestObjective = objective;
  }

  private mayImprove(bound: number): boolean {
    if (!this.best) return bound < Infinity;
    const size = Math.abs(this.bestObjective);
    const slack = PRUNING * (largestMagnitude(this.program.costs) + size);
    return bound < this.bestObjective - Math.max(this.options.gap * size, slack);
  }
}
