import type { Sliced } from "@slowvary/linalg";
import { NONE } from "./exchange-table.js";
import { patterns, type Rules } from "./patterns.js";
import type { Position, Step } from "./position.js";

export interface Move {
  readonly steps: readonly Step[];
  /** The estimated change in objective + price · changes. */
  readonly score: number;
}

/** Runs of vertices are grown from this many of a pattern's best steps. */
const SEEDS = 3;
/** Operations to take a step, roughly: for its vertex, and for each edge there. */
const [STEP_WORK, EDGE_WORK] = [20, 10];

/** Moves that keep to the rules, best estimate first. */
export function* proposeMoves(
  position: Position,
  rules: Rules,
): Sliced<{ moves: Move[]; work: number }> {
  const moves: Move[] = [];
  const builder = new MoveBuilder(position, rules);
  for (const pattern of yield* patterns(position, rules)) {
    const before = builder.work;
    builder.propose(pattern, moves);
    yield builder.work - before;
  }
  return { moves: moves.sort((a, b) => a.score - b.score), work: builder.work };
}

/** Builds moves a step at a time, keeping their estimate and exact budgets up to date. */
class MoveBuilder {
  work = 0;
  /** The current pattern's step at each vertex, and whether the move has taken it. */
  private readonly stepAt: (Step | undefined)[];
  private readonly taken: Uint8Array;
  /** The same steps' effect on the estimate and on the changes, if each were taken next. */
  private readonly nextEstimate: Float64Array;
  private readonly nextChanges: Int32Array;
  private readonly users: Int32Array;
  private steps: Step[] = [];
  private estimate = 0;
  private changes = 0;
  private used = 0;

  constructor(
    private readonly position: Position,
    private readonly rules: Rules,
  ) {
    const T = position.problem.graph.size;
    this.stepAt = new Array(T).fill(undefined);
    this.taken = new Uint8Array(T);
    this.nextEstimate = new Float64Array(T);
    this.nextChanges = new Int32Array(T);
    this.users = position.users.slice();
  }

  /** Adds the pattern's whole, its best single steps and its best connected runs. */
  propose(pattern: Step[], moves: Move[]): void {
    for (const step of pattern) this.stepAt[step.vertex] = step;
    const singles = pattern.map(({ vertex, leaving, entering }) =>
      this.position.extraChanges(vertex, leaving, entering),
    );
    this.reset(pattern, singles);
    for (const step of pattern) this.take(step);
    if (this.allowed()) moves.push({ steps: this.steps, score: this.score() });

    // A part of the pattern can pay only if some step does, or if it frees changes that have a price.
    const { price } = this.rules;
    const pays = pattern.some(({ together }, k) => together + price * Math.min(0, singles[k]) < 0);
    if (pays && pattern.length > 1) {
      for (const seed of this.seeds(pattern, singles)) {
        this.reset(pattern, singles);
        this.grow(seed, moves);
      }
    }
    this.reset(pattern, singles);
    for (const step of pattern) this.stepAt[step.vertex] = undefined;
  }

  /** The steps that gain most, and those that do so without more changes than are left. */
  private seeds(pattern: Step[], singles: number[]): Set<Step> {
    const room = Math.max(0, this.rules.changes - this.position.changes);
    const order = [...pattern.keys()].sort(
      (a, b) =>
        pattern[a].together - pattern[b].together + this.rules.price * (singles[a] - singles[b]),
    );
    const affordable = order.filter((k) => singles[k] <= room);
    return new Set(
      [...order.slice(0, SEEDS - 1), ...affordable.slice(0, SEEDS)].map((k) => pattern[k]),
    );
  }

  /** Takes the best adjacent step again and again, and proposes the best stage on the way. */
  private grow(seed: Step, moves: Move[]): void {
    const { neighbours } = this.position;
    const frontier = [seed.vertex];
    let bestScore = Infinity;
    let bestLength = 0;
    while (frontier.length > 0) {
      // Over the budget, what saves changes comes first.
      const price =
        this.changes > this.rules.changes ? this.position.fit.objective : this.rules.price;
      let pick = 0;
      for (let k = 0, low = Infinity; k < frontier.length; k++) {
        const cost = this.nextEstimate[frontier[k]] + price * this.nextChanges[frontier[k]];
        if (!(cost < low)) continue;
        low = cost;
        pick = k;
      }
      const vertex = frontier[pick];
      frontier[pick] = frontier[frontier.length - 1];
      frontier.pop();
      this.take(this.stepAt[vertex]!);
      if (this.allowed() && this.score() < bestScore) {
        bestScore = this.score();
        bestLength = this.steps.length;
      }
      for (const s of neighbours[vertex]) {
        if (this.stepAt[s] && !this.taken[s] && !frontier.includes(s)) frontier.push(s);
      }
    }
    if (bestLength > 0) moves.push({ steps: this.steps.slice(0, bestLength), score: bestScore });
  }

  private take(step: Step): void {
    const { position } = this;
    const { neighbours } = position;
    const { vertex, leaving, entering } = step;
    this.steps.push(step);
    this.taken[vertex] = 1;
    this.estimate += this.nextEstimate[vertex];
    this.changes += this.nextChanges[vertex];
    if (leaving !== NONE && --this.users[leaving] === 0) this.used--;
    if (entering !== NONE && this.users[entering]++ === 0) this.used++;

    // Each edge inside the move takes both its ends a part of the way from `alone` to `together`.
    const relief = (step.alone - step.together) / neighbours[vertex].length;
    for (const s of neighbours[vertex]) {
      const other = this.stepAt[s];
      if (!other) continue;
      const alike = overlap(leaving, other.leaving) + overlap(entering, other.entering);
      const crossed = overlap(leaving, other.entering) + overlap(entering, other.leaving);
      const share = alike / Math.max(size(step), size(other));
      this.nextEstimate[s] -=
        share * (relief + (other.alone - other.together) / neighbours[s].length);
      this.nextChanges[s] += 2 * (crossed - alike);
    }
    this.work += STEP_WORK + EDGE_WORK * neighbours[vertex].length;
  }

  private reset(pattern: Step[], singles: number[]): void {
    for (const { leaving, entering } of this.steps) {
      if (leaving !== NONE) this.users[leaving]++;
      if (entering !== NONE) this.users[entering]--;
    }
    for (let k = 0; k < pattern.length; k++) {
      const { vertex, alone } = pattern[k];
      this.taken[vertex] = 0;
      this.nextEstimate[vertex] = alone;
      this.nextChanges[vertex] = singles[k];
    }
    this.steps = [];
    this.estimate = 0;
    this.changes = this.position.changes;
    this.used = this.position.used.length;
  }

  /** Within the rules, or no further outside them than the position is. */
  private allowed(): boolean {
    const { rules, position } = this;
    return (
      this.changes <= Math.max(rules.changes, position.changes) &&
      this.used <= Math.max(rules.global, position.used.length)
    );
  }

  private score(): number {
    return this.estimate + this.rules.price * (this.changes - this.position.changes);
  }
}

function overlap(a: number, b: number): number {
  return a === b && a !== NONE ? 1 : 0;
}

function size({ leaving, entering }: Step): number {
  return leaving === NONE || entering === NONE ? 1 : 2;
}
