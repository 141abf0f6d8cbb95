import { addScaled, type Sliced } from "@slowvary/linalg";
import { emptyObjective, smoothOf, type Graph } from "@slowvary/problem";
import { lassoWeights, type SumOfNorms } from "./problem.js";
import { absoluteValues, euclideanLengths, leastSquares, type Proximal } from "./proximal.js";

/** A weight further than this factor from the target's size changes no more, and its square may overflow. */
const WIDEST = 1e40;

export type TermName = "errors" | "edges" | "lasso";

/** One term f(Aβ) of the objective, where A is the identity or takes each edge's difference. */
export interface Term {
  readonly name: TermName;
  /** What f is multiplied by in the objective. */
  readonly weight: number;
  /** The entries of Aβ. */
  readonly length: number;
  /** In slices where it takes long to make. */
  proximal(rho: number): Proximal | Sliced<Proximal>;
  /** f(x) − yᵀx for y ∈ ∂f(x), which is 0 for a norm. */
  tangentAtZero(x: Float64Array, y: Float64Array): number;
  /** out ← Aβ */
  apply(beta: Float64Array, out: Float64Array): void;
  /** sum += factor · Aᵀv */
  addTransposed(sum: Float64Array, factor: number, v: Float64Array): void;
}

/** The terms that have any weight, on coefficients multiplied by `scales`. */
export function termsOf(problem: SumOfNorms, scales: Float64Array): Term[] {
  const { features: D, vertices, graph, norm, lasso } = problem;
  const identity = {
    length: vertices.length * D,
    apply: (beta: Float64Array, out: Float64Array) => out.set(beta),
    addTransposed: addScaled,
  };
  const size = Math.sqrt(emptyObjective(problem)) || 1;
  const inRange = (weight: number): number =>
    weight && Math.min(Math.max(weight, size / WIDEST), size * WIDEST);
  const edgeWeights = scales.map((scale, d) => inRange(smoothOf(problem, d) / scale));
  const ownWeights = lassoWeights(problem).map((weight, d) => weight / scales[d]);
  const terms: Term[] = [
    {
      name: "errors",
      weight: 1,
      ...identity,
      proximal: (rho) => leastSquares(vertices, scales, rho),
      // With y = 2(Gx − μ), this is yᵀy − xᵀGx of the data.
      tangentAtZero: (x, y) =>
        vertices.reduce(
          (sum, { xy, yy }, t) =>
            xy.reduce(
              (rest, mu, d) => rest - x[t * D + d] * (y[t * D + d] / 2 + mu / scales[d]),
              sum + yy,
            ),
          0,
        ),
    },
    {
      name: "edges",
      weight: Math.max(...scales.map((_, d) => smoothOf(problem, d))),
      tangentAtZero: () => 0,
      ...differences(graph, D),
      proximal: (rho) => (norm === 1 ? absoluteValues : euclideanLengths)(edgeWeights, rho),
    },
    {
      name: "lasso",
      weight: lasso,
      tangentAtZero: () => 0,
      ...identity,
      proximal: (rho) => absoluteValues(ownWeights, rho),
    },
  ];
  return terms.filter(({ name, weight, length }) => name === "errors" || weight * length > 0);
}

function differences(
  { edges }: Graph,
  D: number,
): Pick<Term, "length" | "apply" | "addTransposed"> {
  return {
    length: edges.length * D,
    apply(beta, out) {
      edges.forEach(([s, t], e) => {
        for (let d = 0; d < D; d++) out[e * D + d] = beta[s * D + d] - beta[t * D + d];
      });
    },
    addTransposed(sum, factor, v) {
      edges.forEach(([s, t], e) => {
        for (let d = 0; d < D; d++) {
          const value = factor * v[e * D + d];
          sum[s * D + d] += value;
          sum[t * D + d] -= value;
        }
      });
    },
  };
}
