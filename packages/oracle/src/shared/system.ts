import { graphSolver, type GraphMatrix, type GraphSolver } from "@slowvary/linalg";
import { smoothOf, type Fit, type Regression } from "@slowvary/problem";
import { ridgeAt } from "../ridge.js";
import { pickColumns, sumsOf } from "./columns.js";

/** A fit with one support at all vertices. */
export interface SharedFit {
  /** Ascending. */
  readonly features: readonly number[];
  readonly coefficients: Float64Array;
  /** That of these coefficients, even if they are not quite the best. */
  readonly objective: number;
}

/** For a large graph's iterative solve. */
export interface Effort {
  /** A fit to start from, on any features. */
  readonly start?: SharedFit;
  /** About how far the objective may be above the least, as a share of yᵀy. Default: rounding. */
  readonly tolerance?: number;
}

/** The objective's matrix on some features. */
export function sharedMatrix(regression: Regression, features: readonly number[]): GraphMatrix {
  const { graph, vertices, ridge, intercept } = regression;
  const k = features.length;
  const diagonal = new Float64Array(graph.size * k).fill(ridge);
  const place = features.indexOf(intercept!);
  if (place >= 0) {
    const { squares } = sumsOf(regression);
    for (let t = 0, at = intercept!; t < graph.size; t++, at += regression.features) {
      diagonal[t * k + place] = squares[at] > 0 ? 0 : ridgeAt(regression, t, intercept!);
    }
  }
  const weights = features.map((d) => smoothOf(regression, d));
  return {
    graph,
    grams: vertices,
    order: regression.features,
    columns: features,
    diagonal,
    weights,
  };
}

/** The best coefficients on one support for all vertices, with the solver that found them. Trusts its input. */
export function solveShared(
  regression: Regression,
  features: readonly number[],
  { start, tolerance = 0 }: Effort = {},
  matrix = sharedMatrix(regression, features),
): { fit: SharedFit; solver: GraphSolver } {
  const { xy, yy } = sumsOf(regression);
  const { size } = regression.graph;
  const solver = graphSolver(matrix);
  const { x, gain } = solver.solve(pickColumns(xy, regression.features, features, size), {
    start: start && !solver.direct ? coefficientsOn(start, features, size) : undefined,
    tolerance: tolerance * yy,
  });
  return { fit: { features, coefficients: x, objective: yy - gain }, solver };
}

/** A fit's coefficients on other features, with zeros for those that it lacks. */
export function coefficientsOn(
  fit: SharedFit,
  features: readonly number[],
  size: number,
): Float64Array {
  const places = features.map((d) => fit.features.indexOf(d));
  return pickColumns(fit.coefficients, fit.features.length, places, size);
}

export function asFit({ features, coefficients, objective }: SharedFit, size: number): Fit {
  return { support: new Array<readonly number[]>(size).fill(features), coefficients, objective };
}

/** The features, if all vertices have the same. */
export function sharedFeatures(support: Fit["support"]): readonly number[] | undefined {
  const [first] = support;
  const isSame = (own: readonly number[]): boolean =>
    own === first || (own.length === first.length && own.every((d, j) => d === first[j]));
  return support.every(isSame) ? first : undefined;
}
