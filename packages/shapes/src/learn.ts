import { dot } from "@slowvary/linalg";
import type { Graph } from "@slowvary/problem";
import type { Shape } from "@slowvary/statistics";
import { smoothOver } from "./graph-smoothing.js";
import type { Placed } from "./placed.js";
import { shapeOf } from "./shape-of.js";
import type { Lesson } from "./sums.js";
import { Term, type Proposal } from "./term.js";

/** What all the folds share. */
export interface Layout {
  readonly columns: readonly Placed[];
  /** Each text's levels. */
  readonly levels: readonly (readonly string[] | undefined)[];
  /** Where each vertex's rows begin, and where the last end. */
  readonly starts: Int32Array;
  readonly graph: Graph;
  /** Whether the vertices have too few rows for a mean or a strength of their own. */
  readonly isThin: boolean;
  /** The columns that must be used. */
  readonly included: readonly number[];
  /** Columns that get the first chance, since another would take their part and be harder to read. */
  readonly favoured: readonly number[];
}

/** A column must gain this much noise for each parameter that it costs, and this much more. */
const [PARAMETER_PRICE, COLUMN_PRICE] = [2, 2];
/** A text of many levels must also clear about two standard deviations of what chance gains. */
const DOUBT_PRICE = 5;
/** To shape the others, it must also take this share off the error. */
const LEAST_SHARE = 0.002;
/** Columns come in together while they gain this share of what the best does. */
const TOGETHER = 0.25;
const MOST_ROUNDS = 12;
/** The last sweeps end with one that takes less than this share off the error. */
const [SETTLED, LEAST_SWEEPS, MOST_SWEEPS] = [1e-4, 3, 8];
/** In rows, where those are few: the weight on differences of intercept, and on an intercept with neighbours or without. */
const [INTERCEPT_SMOOTHING, JOINED, ALONE] = [1, 0.01, 3];
/** Beyond this many vertices, or sums by vertex and place, a term has one strength while it is learned. */
const [MOST_VERTICES, MOST_SUMS] = [1000, 50_000];

/**
 * Each column's shape. Columns enter by their gain, and are fitted in turn to what the others leave,
 * so that a shape suits a small model and not one in which twins cancel each other.
 */
export function learnShapes(
  layout: Layout,
  lesson: Lesson,
): { shapes: Shape[]; fitted: Float64Array } {
  const model = new AdditiveModel(layout, lesson);
  for (const c of layout.included) model.refit(model.terms[c]);
  const favoured = layout.favoured.map((c) => model.terms[c]);
  model.admit(favoured);
  // Those that were worth it last time come first. All get another look once those have run out.
  for (let round = 0, waiting: Term[] = []; round < MOST_ROUNDS; round++) {
    waiting = model.admit(waiting);
    if (waiting.length === 0) waiting = model.admit(model.terms);
    if (waiting.length === 0) break;
    model.sweep();
  }
  for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++)
    if (model.sweep() < SETTLED && sweep >= LEAST_SWEEPS) break;
  return {
    shapes: model.shapes(),
    fitted: lesson.target.map((value, r) => value - model.residual[r]),
  };
}

class AdditiveModel {
  readonly terms: Term[];
  readonly residual: Float64Array;
  private readonly weight: Float64Array;
  private readonly count: number;
  private readonly vertexRows: Float64Array;
  private readonly intercepts: Float64Array;
  private readonly leastError: number;
  private error = 0;

  constructor(
    private readonly layout: Layout,
    lesson: Lesson,
  ) {
    const { starts, graph, isThin } = layout;
    this.count = lesson.weight.reduce((count, weight) => count + Number(weight > 0), 0);
    const mean = lesson.weight.reduce((a, b) => a + b) / this.count;
    const weight = (this.weight = lesson.weight.map((value) => value / mean));
    this.residual = lesson.target.slice();
    this.vertexRows = this.sumByVertex(weight.map(() => 1));
    this.intercepts = new Float64Array(graph.size);
    const shares = new Float64Array(lesson.parts);
    weight.forEach((value, r) => (shares[lesson.part[r]] += value / this.count));
    this.terms = layout.columns.map((placed) => {
      const varies =
        !isThin &&
        graph.size > 1 &&
        graph.size <= MOST_VERTICES &&
        graph.size * placed.places <= MOST_SUMS;
      return new Term(placed, starts, varies ? graph : undefined, { ...lesson, weight }, shares);
    });
    this.fitIntercepts();
    this.leastError = 1e-12 * this.error + Number.MIN_VALUE;
  }

  /** Lets in the columns that gain most. Returns all that were worth it. */
  admit(candidates: readonly Term[]): Term[] {
    const waiting = candidates
      .filter(({ applied }) => !applied)
      .map((term) => ({ term, worth: this.worthOf(term.propose(this.residual, this.noise)) }))
      .filter(({ worth }) => worth > LEAST_SHARE * this.error + this.leastError)
      .sort((a, b) => b.worth - a.worth);
    for (const [k, { term, worth }] of waiting.entries()) {
      if (worth < TOGETHER * waiting[0].worth) break;
      // The twin of a column that has just come in no longer gains much.
      const proposal = k === 0 ? term.proposal! : term.propose(this.residual, this.noise);
      if (this.worthOf(proposal) >= worth / 2) this.apply(term, proposal);
    }
    return waiting.map(({ term }) => term);
  }

  /** Refits each term in turn. Returns the share of the error that this took off. */
  sweep(): number {
    const before = this.error;
    this.terms.forEach((term, c) => {
      if (!term.applied) return;
      const proposal = term.propose(this.residual, this.noise);
      const stays = this.worthOf(proposal) > 0 || this.layout.included.includes(c);
      this.apply(term, stays ? proposal : undefined);
    });
    this.fitIntercepts();
    return (before - this.error) / before || 0;
  }

  refit(term: Term): void {
    this.apply(term, term.propose(this.residual, this.noise));
  }

  /** A column outside the model has the shape of what the model leaves, if that is more than noise. */
  shapes(): Shape[] {
    return this.terms.map((term, c) => {
      const proposal = term.applied ?? term.propose(this.residual, this.noise);
      const holds = term.applied !== undefined || this.worthOf(proposal) > 0;
      return shapeOf(term, this.layout.levels[c], holds ? proposal : undefined, this.weight);
    });
  }

  private get noise(): number {
    const spent = this.terms.reduce((sum, { applied }) => sum + (applied?.freedom ?? 0), 0);
    const means = this.layout.graph.size / (this.layout.isThin ? 4 : 1);
    return (
      Math.max(this.leastError, this.error) / Math.max(this.count / 4, this.count - spent - means)
    );
  }

  private worthOf({ gain, noise, freedom, doubt = 0 }: Proposal): number {
    return (
      gain -
      noise * (PARAMETER_PRICE * freedom + DOUBT_PRICE * Math.max(0, doubt - 1) + COLUMN_PRICE)
    );
  }

  private apply(term: Term, proposal: Proposal | undefined): void {
    if (!term.applied) this.error -= proposal!.gain;
    term.apply(this.residual, proposal);
  }

  /** Each vertex's mean residual, or where rows are few a smooth one. It also renews the error. */
  private fitIntercepts(): void {
    const { residual, weight, vertexRows, intercepts, layout } = this;
    const sums = this.sumByVertex(residual);
    const steps = sums.map((sum, t) => (vertexRows[t] > 0 ? sum / vertexRows[t] : 0));
    if (layout.isThin) {
      const mean = sums.reduce((a, b) => a + b) / this.count;
      const wanted = sums.map((sum, t) => sum + vertexRows[t] * (intercepts[t] - mean));
      const own = vertexRows.map(
        (rows, t) => rows + (layout.graph.neighbours[t].length > 0 ? JOINED : ALONE),
      );
      const before = intercepts.slice();
      smoothOver(layout.graph, own, INTERCEPT_SMOOTHING, wanted, intercepts);
      steps.forEach((_, t) => (steps[t] = mean + intercepts[t] - before[t]));
    }
    let error = 0;
    for (let t = 0; t < steps.length; t++) {
      for (let r = layout.starts[t], end = layout.starts[t + 1]; r < end; r++)
        error += weight[r] * (residual[r] -= steps[t]) ** 2;
    }
    this.error = error;
  }

  private sumByVertex(values: Float64Array): Float64Array {
    const { starts, graph } = this.layout;
    return new Float64Array(graph.size).map((_, t) =>
      dot(
        this.weight.subarray(starts[t], starts[t + 1]),
        values.subarray(starts[t], starts[t + 1]),
      ),
    );
  }
}
