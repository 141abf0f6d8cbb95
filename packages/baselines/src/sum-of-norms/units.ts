import { emptyObjective, type Fit } from "@slowvary/problem";
import type { SumOfNorms } from "./problem.js";

/** Within this factor of 1, the solver's products of sums of squares stay in range. */
const MODERATE = 1e60;

/** A power of two near the target's size if that is extreme, and else 1. */
export function unitOf(problem: SumOfNorms): number {
  const squares = emptyObjective(problem);
  const isModerate = squares === 0 || (squares > 1 / MODERATE && squares < MODERATE);
  return isModerate ? 1 : 2 ** Math.floor(Math.log2(squares) / 2);
}

/** The problem of the target divided by `unit`, whose solution is divided likewise. */
export function inUnits(problem: SumOfNorms, unit: number): SumOfNorms {
  const { vertices, smooth, interceptSmooth = smooth, lasso } = problem;
  const divided = (weight: number): number => Math.min(weight / unit, Number.MAX_VALUE);
  return {
    ...problem,
    vertices: vertices.map(({ gram, xy, yy }) => ({
      gram,
      xy: xy.map((mu) => mu / unit),
      yy: yy / unit / unit,
    })),
    smooth: divided(smooth),
    interceptSmooth: divided(interceptSmooth),
    lasso: divided(lasso),
  };
}

/** The fit of a target that is `factor` times as large. */
export function magnified<Result extends Fit>(fit: Result, factor: number): Result {
  const coefficients = fit.coefficients.map((beta) => beta * factor);
  return { ...fit, coefficients, objective: fit.objective * factor * factor };
}
