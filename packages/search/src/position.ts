import type { Sliced } from "@slowvary/linalg";
import { residualAt } from "@slowvary/oracle/core";
import {
  budgetsUsed,
  smoothOf,
  spread,
  type Fit,
  type Problem,
  type Support,
} from "@slowvary/problem";
import { ExchangeTable, NONE } from "./exchange-table.js";

/** An exchange at one vertex. Either feature may be NONE. */
export interface Step {
  readonly vertex: number;
  readonly leaving: number;
  readonly entering: number;
  /** The estimated change in the objective if all the neighbours move alike, */
  readonly together: number;
  /** and if they keep their coefficients. */
  readonly alone: number;
}

/** A fit, with what it takes to score its neighbours and count their budgets. */
export class Position {
  /** Where each coefficient stands in its vertex's support, or NONE. */
  readonly place: Int32Array;
  /** How many vertices use each feature. */
  readonly users: Int32Array;
  readonly used: number[] = [];
  /** The used features that are not required. */
  readonly optional: number[];
  readonly changes: number;
  readonly beta: Float64Array;
  readonly residual: Float64Array;
  readonly together: ExchangeTable[] = [];
  readonly alone: ExchangeTable[] = [];
  /** Roughly the multiplications that building this took. */
  work = 0;
  /** The problem's. Its shape varies with its optional fields, which makes it slow to read in a hot loop. */
  readonly features: number;
  readonly neighbours: Problem["graph"]["neighbours"];

  private constructor(
    readonly problem: Problem,
    readonly fit: Fit,
  ) {
    const { features: D, graph } = problem;
    this.features = D;
    this.neighbours = graph.neighbours;
    this.place = new Int32Array(graph.size * D).fill(NONE);
    this.users = new Int32Array(D);
    fit.support.forEach((selected, t) =>
      selected.forEach((d, i) => {
        this.place[t * D + d] = i;
        if (this.users[d]++ === 0) this.used.push(d);
      }),
    );
    this.optional = this.removable(this.used);
    this.changes = budgetsUsed(graph, fit.support).changes;
    this.beta = spread(fit.support, D, fit.coefficients);
    this.residual = residualAt(problem, this.beta);
  }

  /** Tables are kept from `previous` at the vertices whose supports are the same arrays. */
  static *build(problem: Problem, fit: Fit, previous?: Position): Sliced<Position> {
    const { features: D, graph, vertices, ridge, smooth, interceptSmooth = 0 } = problem;
    const position = new Position(problem, fit);
    const table = (t: number, degree: number): Sliced<ExchangeTable> => {
      position.work += fit.support[t].length ** 2 * D;
      const weightOf = (d: number): number => ridge + smoothOf(problem, d) * degree;
      return ExchangeTable.build(vertices[t].gram, D, weightOf, fit.support[t]);
    };
    for (let t = 0; t < graph.size; t++) {
      const kept = previous?.fit.support[t] === fit.support[t] ? previous : undefined;
      const degree = graph.neighbours[t].length;
      const together = kept?.together[t] ?? (yield* table(t, 0));
      const isPulled = (smooth + interceptSmooth) * degree > 0;
      position.together.push(together);
      position.alone.push(kept?.alone[t] ?? (isPulled ? yield* table(t, degree) : together));
    }
    return position;
  }

  removable(features: readonly number[]): number[] {
    return features.filter((d) => !this.problem.required?.includes(d));
  }

  has(vertex: number, feature: number): boolean {
    return feature !== NONE && this.place[vertex * this.features + feature] !== NONE;
  }

  estimate(tables: ExchangeTable[], vertex: number, leaving: number, entering: number): number {
    const at = vertex * this.features;
    const residual = entering === NONE ? 0 : this.residual[at + entering];
    if (leaving === NONE) return tables[vertex].change(NONE, 0, entering, residual);
    return tables[vertex].change(
      this.place[at + leaving],
      this.beta[at + leaving],
      entering,
      residual,
    );
  }

  step(vertex: number, leaving: number, entering: number): Step {
    const together = this.estimate(this.together, vertex, leaving, entering);
    const alone = this.estimate(this.alone, vertex, leaving, entering);
    return { vertex, leaving, entering, together, alone };
  }

  /** How many more changes there are after an exchange at this vertex alone. */
  extraChanges(vertex: number, leaving: number, entering: number): number {
    let extra = 0;
    for (const s of this.neighbours[vertex]) {
      if (leaving !== NONE) extra += this.has(s, leaving) ? 1 : -1;
      if (entering !== NONE) extra += this.has(s, entering) ? -1 : 1;
    }
    return extra;
  }
}

/** The support after some steps. Vertices without a step keep their very arrays. */
export function applySteps(support: Support, steps: readonly Step[]): Support {
  const next = [...support];
  for (const { vertex, leaving, entering } of steps) {
    const selected = support[vertex].filter((d) => d !== leaving);
    if (entering !== NONE) selected.push(entering);
    next[vertex] = selected.sort((a, b) => a - b);
  }
  return next;
}
