import { dot, laplacianSolver, type Sliced, type Solve } from "@slowvary/linalg";
import { Anderson } from "./anderson.js";
import { featureScales, type SumOfNorms } from "./problem.js";
import type { Proximal } from "./proximal.js";
import { snap } from "./snap.js";
import { termsOf, type Term, type TermName } from "./terms.js";

/** What a solve leaves for that of a similar problem: each term's step size and multipliers. */
export type Multipliers = {
  readonly [Name in TermName]?: { readonly rho: number; readonly perWeight: Float32Array };
};

/** One term's own copy x of Aβ, and the point s = x + y/ρ that it comes from; y ∈ ∂f(x). */
interface Copy {
  readonly term: Term;
  /** Where its s and its step lie in the vectors over all terms. */
  readonly at: number;
  readonly s: Float64Array;
  readonly x: Float64Array;
  readonly image: Float64Array;
  rho: number;
  /** For this ρ, once `prepare` has made it. */
  proximal?: Proximal;
  /** x and y when ρ was last reviewed. */
  before?: { x: Float64Array; y: Float64Array };
}

const FIRST_RHO = 0.3;
const [LEAST_RHO, MOST_RHO] = [1e-7, 1e5];
const RELAXATION = 1.6;

/**
 * ADMM in its Douglas-Rachford form. Each term moves its own copy of the coefficients, or of their
 * differences, by itself; one solve with the graph's Laplacian then makes the copies agree. So an
 * iteration costs T · D² on any graph, and still carries news from end to end of a chain.
 */
export class Admm {
  private readonly scales: Float64Array;
  private readonly copies: Copy[];
  /** The coefficients on which the copies last agreed, times `scales`. */
  private readonly agreed: Float64Array;
  /** Every s and every step, times √ρ, which is the norm in which steps never grow. */
  private readonly point: Float64Array;
  private readonly step: Float64Array;
  private readonly anderson: Anderson;
  private readonly factor: (shift: number, weight: number) => Solve;
  private agree!: Solve;

  constructor(
    private readonly problem: SumOfNorms,
    start: Float64Array,
    multipliers: Multipliers = {},
  ) {
    const { features: D, graph } = problem;
    this.scales = featureScales(problem);
    this.agreed = start.map((value, i) => value * this.scales[i % D]);
    let length = 0;
    this.copies = termsOf(problem, this.scales).map((term) => {
      const { rho = FIRST_RHO, perWeight } = multipliers[term.name] ?? {};
      const [s, x, image] = [0, 1, 2].map(() => new Float64Array(term.length));
      term.apply(this.agreed, s);
      perWeight?.forEach((y, i) => (s[i] += (term.weight * y) / rho));
      const at = (length += term.length) - term.length;
      return { term, at, s, x, image, rho };
    });
    this.point = new Float64Array(length);
    this.step = new Float64Array(length);
    this.anderson = new Anderson(length);
    this.factor = laplacianSolver(graph.size, this.copy("edges") ? graph.edges : [], D);
    this.restart();
  }

  /** Must come before the first iteration, and after each review. */
  *prepare(): Sliced {
    for (const copy of this.copies) {
      const proximal = copy.proximal ?? copy.term.proximal(copy.rho);
      copy.proximal = typeof proximal === "function" ? proximal : yield* proximal;
    }
  }

  iterate(): void {
    const { copies, agreed, point, step } = this;
    agreed.fill(0);
    for (const { term, at, s, x, rho, proximal } of copies) {
      const inverse = 1 / Math.sqrt(rho);
      for (let i = 0; i < s.length; i++) s[i] = inverse * point[at + i];
      proximal!(s, x);
      term.addTransposed(agreed, 2 * rho, x);
      term.addTransposed(agreed, -rho, s);
    }
    this.agree(agreed);
    for (const { term, at, x, image, rho } of copies) {
      term.apply(agreed, image);
      const factor = RELAXATION * Math.sqrt(rho);
      for (let i = 0; i < x.length; i++) step[at + i] = factor * (image[i] - x[i]);
    }
    this.anderson.advance(point, step);
  }

  /** The current coefficients, with exact zeros and exactly equal neighbours. */
  coefficients(): Float64Array {
    const { features: D, graph } = this.problem;
    const beta = this.agreed.slice();
    snap(beta, D, graph.edges, this.copy("edges")?.x, this.copy("lasso")?.x);
    return beta.map((value, i) => value / this.scales[i % D]);
  }

  /**
   * How far the objective at β may be above the least. Each term lies above its tangent at x, and
   * the tangents sum to a plane of slope r = Σ Aᵀy. So the excess is at most the objective's height
   * over that plane, plus ‖r‖ · ‖β − β*‖, in which the unknown distance is taken as ‖β‖. It is
   * also at most the objective, which is never negative.
   */
  excess(beta: Float64Array, objective: number): number {
    const scaled = beta.map((value, i) => value * this.scales[i % this.scales.length]);
    const slope = new Float64Array(beta.length);
    let plane = 0;
    for (const copy of this.copies) {
      const y = multipliersOf(copy);
      copy.term.addTransposed(slope, 1, y);
      plane += copy.term.tangentAtZero(copy.x, y);
    }
    const height = objective - plane - dot(slope, scaled);
    const tilt = Math.sqrt(dot(slope, slope) * dot(scaled, scaled));
    return Math.min(objective, Math.abs(height) + tilt);
  }

  /** Moves each ρ towards ‖Δy‖/‖Δx‖ since the last review: the curvature that its term has shown. */
  reviewSteps(): void {
    let changed = false;
    for (const copy of this.copies) {
      const { s, x, before } = copy;
      const y = multipliersOf(copy);
      copy.before = { x: x.slice(), y };
      if (!before) continue;
      const ratio = distance(y, before.y) / distance(x, before.x) / copy.rho;
      if (!(ratio < 1 / 3 || ratio > 3)) continue;
      const factor = Math.min(10, Math.max(0.1, Math.sqrt(ratio)));
      const rho = Math.min(MOST_RHO, Math.max(LEAST_RHO, factor * copy.rho));
      if (rho === copy.rho) continue;
      for (let i = 0; i < s.length; i++) s[i] = x[i] + y[i] / rho;
      Object.assign(copy, { rho, proximal: undefined });
      changed = true;
    }
    if (changed) this.restart();
  }

  multipliers(): Multipliers {
    return Object.fromEntries(
      this.copies.map((copy) => {
        const perWeight = Float32Array.from(multipliersOf(copy), (y) => y / copy.term.weight);
        return [copy.term.name, { rho: copy.rho, perWeight }];
      }),
    );
  }

  private copy(name: TermName): Copy | undefined {
    return this.copies.find(({ term }) => term.name === name);
  }

  /** Goes on from each copy's s and ρ. */
  private restart(): void {
    const rho = (name: TermName): number => this.copy(name)?.rho ?? 0;
    this.agree = this.factor(rho("errors") + rho("lasso"), rho("edges"));
    for (const { at, s, rho } of this.copies) {
      this.point.set(
        s.map((value) => Math.sqrt(rho) * value),
        at,
      );
    }
    this.anderson.forget();
  }
}

function multipliersOf({ s, x, rho }: Copy): Float64Array {
  return s.map((value, i) => rho * (value - x[i]));
}

function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}
