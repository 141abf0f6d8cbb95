import { dot, type GraphSolver } from "@slowvary/linalg";
import { multiplyGrams, multiplyLaplacian, pickColumns } from "@slowvary/oracle/core";
import { coefficientsOn, solveShared, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import { smoothOf, type Problem, type Regression } from "@slowvary/problem";
import { estimate, ROUGH_STEPS, type Estimates } from "./estimates.js";
import { JointProjection } from "./projection.js";

/** So many of the best estimates are looked at more closely, by a direct solver and by an iterative one, */
const [CLOSE_LOOKS, ITERATIVE_LOOKS] = [5, 2];
/** unless they are below this share of the best. */
const CONTENDING = 0.3;
/** An iterative solve's error, as a share of yᵀy: far below any gain that matters in a search. */
export const SEARCH_TOLERANCE = 1e-6;

/** A feature is another's twin if that leaves less than this share of its sum of squares. */
const TWIN = 0.7;

/** A feature to add. */
interface Candidate {
  readonly feature: number;
  /** At least this much comes off the objective. */
  readonly gain: number;
  /** Its coefficients, and what they take from those of the features in use. */
  readonly own: Float64Array;
  readonly taken: Float64Array;
}

/** Forward selection of one support for all vertices. Each `grow` adds the feature that helps most. */
export class ForwardPath {
  fit: SharedFit;
  private solver: GraphSolver;
  private readonly projection: JointProjection;
  private spent = 0;

  constructor(
    private readonly regression: Regression & Pick<Problem, "required">,
    features = regression.required ?? [],
    start?: SharedFit,
  ) {
    const sorted = features.toSorted((a, b) => a - b);
    ({ fit: this.fit, solver: this.solver } = solveShared(regression, sorted, {
      start,
      tolerance: SEARCH_TOLERANCE,
    }));
    this.projection = new JointProjection(regression);
  }

  /** Roughly the multiplications so far. */
  get work(): number {
    return this.spent + this.solver.work;
  }

  /** Adds the feature that helps most, other than `banned`. False if none is left. */
  grow(banned?: number): boolean {
    const { open, directions, gains, ranked } = this.estimates(1, banned);
    if (open.length === 0) return false;
    const { size } = this.regression.graph;
    const best = ranked
      .slice(0, this.solver.direct ? CLOSE_LOOKS : ITERATIVE_LOOKS)
      .filter((j, rank) => rank === 0 || gains[j] > CONTENDING * gains[ranked[0]])
      .map((j) =>
        this.lookClosely(open[j], pickColumns(directions, open.length, [j], size), gains[j]),
      )
      .reduce((best, other) => (other.gain > best.gain ? other : best));
    const features = [...this.fit.features, best.feature].sort((a, b) => a - b);
    this.solve(features, this.solver.direct ? this.fit : this.moved(best, features));
    return true;
  }

  /** Adds `count` features for the price of one, by their estimates alone. A twin of one just added is passed over. */
  leap(count: number): void {
    const { projection, regression } = this;
    const total = (d: number): number =>
      pickColumns(projection.squares, regression.features, [d], regression.graph.size).reduce(
        (a, b) => a + b,
      );
    const wanted = Math.min(regression.features, this.fit.features.length + count);
    while (this.fit.features.length < wanted) {
      const { open, ranked } = this.estimates(2 * count);
      const before = open.map((d) => total(d));
      for (const j of ranked.slice(0, 2 * count)) {
        const isTwin = j !== ranked[0] && total(open[j]) < TWIN * before[j];
        if (projection.chosen.length < wanted && !isTwin) this.project(open[j]);
      }
      this.solve(
        projection.chosen.toSorted((a, b) => a - b),
        this.fit,
      );
    }
  }

  private solve(features: readonly number[], start: SharedFit): void {
    this.spent += this.solver.work;
    ({ fit: this.fit, solver: this.solver } = solveShared(this.regression, features, {
      start,
      tolerance: SEARCH_TOLERANCE,
    }));
  }

  private estimates(count: number, banned?: number): Estimates {
    const { regression, fit, projection } = this;
    const used = new Set([...fit.features, banned]);
    const candidates = [...Array(regression.features).keys()].filter((d) => !used.has(d));
    for (const d of fit.features) if (!projection.chosen.includes(d)) this.project(d);
    return estimate(regression, fit, projection, candidates, count);
  }

  private project(feature: number): void {
    const { regression, projection } = this;
    projection.choose(feature);
    this.spent += 4 * regression.graph.size * regression.features * (8 + projection.chosen.length);
  }

  /** The gain along u when the features in use adjust freely: slope² / (uᵀAu − cᵀA⁻¹c), where c is u's pull on them. */
  private lookClosely(feature: number, u: Float64Array, slope: number): Candidate {
    const { regression, fit, solver } = this;
    const { squares } = sumsOf(regression);
    let alone = smoothOf(regression, feature) * dot(u, multiplyLaplacian(regression.graph, u, 1));
    for (let t = 0; t < u.length; t++)
      alone += (squares[t * regression.features + feature] + regression.ridge) * u[t] ** 2;
    const pull = multiplyGrams(regression, [feature], u, fit.features);
    const start = solver.direct ? undefined : this.projected(feature, u);
    const { x, gain } = solver.solve(pull, { start, steps: ROUGH_STEPS });
    const length = alone > gain ? slope / (alone - gain) : 0;
    for (let i = 0; i < u.length; i++) u[i] *= length;
    for (let i = 0; i < x.length; i++) x[i] *= length;
    return { feature, gain: length * slope, own: u, taken: x };
  }

  /** u·w */
  private projected(feature: number, u: Float64Array): Float64Array {
    const { chosen, loadings } = this.projection;
    const k = chosen.length;
    const taken = new Float64Array(u.length * k);
    this.fit.features.forEach((d, j) => {
      const loading = loadings[chosen.indexOf(d) * this.regression.features + feature];
      for (let t = 0; t < u.length; t++) taken[t * k + j] = u[t] * loading;
    });
    return taken;
  }

  /** The fit after a candidate's step, for an iterative solver to start from. */
  private moved({ feature, gain, own, taken }: Candidate, features: readonly number[]): SharedFit {
    const { fit } = this;
    for (let i = 0; i < taken.length; i++) taken[i] = fit.coefficients[i] - taken[i];
    const coefficients = coefficientsOn({ ...fit, coefficients: taken }, features, own.length);
    for (let t = 0, at = features.indexOf(feature); t < own.length; t++)
      coefficients[t * features.length + at] = own[t];
    return { features, coefficients, objective: fit.objective - gain };
  }
}
