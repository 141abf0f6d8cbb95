import { dot, solveColumns, type GraphSolver } from "@slowvary/linalg";
import { dotColumns, multiplyGrams, multiplyLaplacian, pickColumns } from "@slowvary/oracle/core";
import { coefficientsOn, solveShared, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import { smoothOf, type Problem, type Regression } from "@slowvary/problem";
import { Projection } from "./projection.js";

/** So many of the best estimates are looked at more closely, by a direct solver and by an iterative one, */
const [CLOSE_LOOKS, ITERATIVE_LOOKS] = [5, 2];
/** unless they are below this share of the best. */
const CONTENDING = 0.3;
/** An iterative solver's steps, where a direction is wanted rather than a solution. */
const ROUGH_STEPS = 2;
/** An iterative solve's error, as a share of yᵀy: far below any gain that matters in a search. */
export const SEARCH_TOLERANCE = 1e-6;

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
  private readonly projection: Projection;
  private spent = 0;

  constructor(
    private readonly regression: Regression & Pick<Problem, "required">,
    features = regression.required ?? [],
    start?: SharedFit,
  ) {
    const sorted = features.toSorted((a, b) => a - b);
    ({ fit: this.fit, solver: this.solver } = solveShared(regression, sorted, { start, tolerance: SEARCH_TOLERANCE }));
    this.projection = new Projection(regression);
  }

  /** Roughly the multiplications so far. */
  get work(): number {
    return this.spent + this.solver.work;
  }

  /** False if no feature is left to add. */
  grow(banned?: number): boolean {
    const { regression, fit } = this;
    const best = this.bestCandidate(banned);
    if (!best) return false;
    const features = [...fit.features, best.feature].sort((a, b) => a - b);
    const start = this.solver.direct ? fit : this.moved(best, features);
    this.spent += this.solver.work;
    ({ fit: this.fit, solver: this.solver } = solveShared(regression, features, { start, tolerance: SEARCH_TOLERANCE }));
    return true;
  }

  private bestCandidate(banned: number | undefined): Candidate | undefined {
    const { regression, fit, projection } = this;
    const { features: D, graph } = regression;
    const open = [...Array(D).keys()].filter((d) => d !== banned && !fit.features.includes(d));
    if (open.length === 0) return undefined;
    for (const d of fit.features) if (!projection.chosen.includes(d)) this.project(d);

    const residual = pickColumns(sumsOf(regression).xy, D, open, graph.size);
    const fitted = multiplyGrams(regression, fit.features, fit.coefficients, open);
    for (let i = 0; i < residual.length; i++) residual[i] -= fitted[i];
    const directions = this.directions(open, residual);
    const slopes = dotColumns(residual, directions, open.length);
    const ranked = [...open.keys()].sort((a, b) => slopes[b] - slopes[a]);
    return ranked
      .slice(0, this.solver.direct ? CLOSE_LOOKS : ITERATIVE_LOOKS)
      .filter((j, rank) => rank === 0 || slopes[j] > CONTENDING * slopes[ranked[0]])
      .map((j) => this.lookClosely(open[j], pickColumns(directions, open.length, [j], graph.size), slopes[j]))
      .reduce((best, other) => (other.gain > best.gain ? other : best));
  }

  private project(feature: number): void {
    const { regression, projection } = this;
    projection.choose(feature);
    this.spent += 4 * regression.graph.size * regression.features * (8 + projection.chosen.length);
  }

  /** Each open feature's best coefficients, if the others adjust as the projection has it. */
  private directions(open: readonly number[], residual: Float64Array): Float64Array {
    const { regression, projection } = this;
    const n = open.length;
    const penalties = open.map((d) => projection.penaltiesOf(d));
    const diagonal = pickColumns(projection.squares, regression.features, open, regression.graph.size);
    for (let j = 0; j < n; j++) {
      const { ridge } = penalties[j];
      for (let i = j; i < diagonal.length; i += n) diagonal[i] = Math.max(0, diagonal[i]) + ridge;
    }
    const weights = penalties.map(({ smooth }) => smooth);
    return solveColumns(regression.graph, diagonal, weights, residual, ROUGH_STEPS);
  }

  /** The gain along u when the features in use adjust freely: slope² / (uᵀAu − cᵀA⁻¹c), where c is u's pull on them. */
  private lookClosely(feature: number, u: Float64Array, slope: number): Candidate {
    const { regression, fit, solver } = this;
    const { squares } = sumsOf(regression);
    let alone = smoothOf(regression, feature) * dot(u, multiplyLaplacian(regression.graph, u, 1));
    for (let t = 0; t < u.length; t++) alone += (squares[t * regression.features + feature] + regression.ridge) * u[t] ** 2;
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
      const loading = loadings[chosen.indexOf(d)][feature];
      for (let t = 0; t < u.length; t++) taken[t * k + j] = u[t] * loading;
    });
    return taken;
  }

  /** The fit after a candidate's step, for an iterative solver to start from. */
  private moved({ feature, gain, own, taken }: Candidate, features: readonly number[]): SharedFit {
    const { fit } = this;
    for (let i = 0; i < taken.length; i++) taken[i] = fit.coefficients[i] - taken[i];
    const coefficients = coefficientsOn({ ...fit, coefficients: taken }, features, own.length);
    for (let t = 0, at = features.indexOf(feature); t < own.length; t++) coefficients[t * features.length + at] = own[t];
    return { features, coefficients, objective: fit.objective - gain };
  }
}
