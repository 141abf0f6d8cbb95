import { fitInSlices } from "@slowvary/oracle/core";
import { budgetsUsed, meetsBudgets, type Fit, type Support } from "@slowvary/problem";
import { ESTIMATE_WORK, type Rules } from "./patterns.js";
import { proposeMoves, type Move } from "./moves.js";
import { applySteps, Position } from "./position.js";
import type { Run } from "./run.js";

/** A pass gives up after the oracle has refused this many moves. */
const PATIENCE = 8;
/** A relative gain below this is rounding. */
const NOISE = 1e-12;
/** A move known to fail costs no fit, so it counts as a part of a refusal: less if it looked good. */
const [KNOWN_GAINING, KNOWN_LOSING] = [0.05, 0.25];
/** A move with this many times less gain than a pass's best waits, lest it spend needed budget. */
const LESSER = 4;
/** Objectives are forgotten beyond this many, which bounds the memory. */
const MOST_REMEMBERED = 200_000;
/** A fit's multiplications for each vertex and edge, roughly: fixed, and times its support cubed. */
const [BLOCK_WORK, FACTOR_WORK] = [1500, 0.25];
/** The same for a position, by coefficient and feature. */
const RESIDUAL_WORK = 10;
/** Building moves is bookkeeping, whose unit takes as long as this many multiplications. */
const BUILDER_WORK = 5;

/** A 52-bit hash. A collision costs a move that is not tried, never a wrong objective. */
function hashOf(support: Support): number {
  let a = 1;
  let b = 2;
  for (const selected of support) {
    for (let i = 0; i <= selected.length; i++) {
      const word = i < selected.length ? selected[i] : -1;
      a = Math.imul(a ^ word, 0x9e3779b1);
      a ^= a >>> 15;
      b = Math.imul(b + word, 0x85ebca6b);
      b ^= b >>> 13;
    }
  }
  return (a >>> 0) * 2 ** 20 + (b >>> 12);
}

/** Takes improving moves, each confirmed by the oracle. Every fit within budget goes to the run. */
export class Descent {
  /** Roughly the multiplications so far. Effort is measured in these, so that runs repeat. */
  work = 0;
  /** Beyond this much work, a descent that need not get anywhere ends where it is. */
  limit = Infinity;
  private last: Position | undefined;
  private readonly objectives = new Map<number, number>();

  constructor(private readonly run: Run) {}

  async position(fit: Fit): Promise<Position> {
    if (this.last?.fit !== fit) {
      this.last = await this.run.through(Position.build(this.run.problem, fit, this.last));
      this.work +=
        this.last.work + RESIDUAL_WORK * fit.coefficients.length * this.run.problem.features;
    }
    return this.last;
  }

  async evaluate(support: Support): Promise<Fit> {
    const { problem } = this.run;
    const fit = await this.run.through(fitInSlices(problem, support));
    const k = fit.coefficients.length / support.length;
    this.work +=
      (support.length + problem.graph.edges.length) * (BLOCK_WORK + FACTOR_WORK * k ** 3);
    if (fit.objective < this.run.best.objective && meetsBudgets(problem, support))
      this.run.offer(fit);
    return fit;
  }

  /** Descends until no move helps, or `enough` says so. */
  async descend(start: Fit, rules: Rules, enough?: (position: Position) => boolean): Promise<Fit> {
    for (let fit = start; ;) {
      await this.run.pause();
      if (!enough && this.work > this.limit) return fit;
      const position = await this.position(fit);
      if (enough?.(position)) return fit;
      const { moves, work } = await this.run.through(proposeMoves(position, rules));
      this.work +=
        BUILDER_WORK * work + ESTIMATE_WORK * position.used.length * fit.coefficients.length;
      fit = await this.takeMoves(position, moves, rules, enough !== undefined);
      if (fit === position.fit) return fit;
    }
  }

  /** Several moves a pass, so long as they touch different vertices and their estimates hold. */
  private async takeMoves(
    position: Position,
    moves: Move[],
    rules: Rules,
    justOne: boolean,
  ): Promise<Fit> {
    const { graph } = this.run.problem;
    const touched = new Uint8Array(graph.size);
    const mostGlobal = Math.max(rules.global, position.used.length);
    let { fit, changes } = position;
    let refusals = 0;
    let firstScore = Infinity;
    for (const { steps, score } of moves) {
      if (
        refusals >= PATIENCE ||
        (score > Math.min(0, firstScore / LESSER) && fit !== position.fit)
      )
        break;
      if (steps.some(({ vertex }) => touched[vertex])) continue;
      const support = applySteps(fit.support, steps);
      const used = budgetsUsed(graph, support);
      if (used.global > mostGlobal || used.changes > Math.max(rules.changes, changes)) continue;

      const toBeat =
        fit.objective - NOISE * Math.abs(fit.objective) + rules.price * (changes - used.changes);
      const hash = hashOf(support);
      if ((this.objectives.get(hash) ?? -Infinity) >= toBeat) {
        refusals += score < 0 ? KNOWN_GAINING : KNOWN_LOSING;
        continue;
      }
      const next = await this.evaluate(support);
      if (this.objectives.size > MOST_REMEMBERED) this.objectives.clear();
      this.objectives.set(hash, next.objective);
      if (next.objective < toBeat) {
        if (justOne) return next;
        [fit, changes, firstScore] = [next, used.changes, Math.min(firstScore, score)];
        for (const { vertex } of steps) touched[vertex] = 1;
      } else {
        refusals++;
      }
      await this.run.pause();
    }
    return fit;
  }
}
