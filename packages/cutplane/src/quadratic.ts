import type { Row } from "@slowvary/master";
import { fitSupport } from "@slowvary/oracle/core";
import { createGraph, tighten, type Problem, type Solution } from "@slowvary/problem";
import { Proof, SwapSearch } from "@slowvary/search";
import type { CutplaneOptions } from "./cutting-planes.js";
import { OuterApproximation } from "./outer-approximation.js";

/** The unconstrained minimum, which is negative, is lowered by this share to allow for rounding. */
const FLOOR_MARGIN = 1e-9;

/** Minimise xᵀ(matrix + ridge · I)x − 2·targetᵀx, with x zero outside a support z. */
export interface SparseQuadratic {
  /** Positive semidefinite, row-major. */
  readonly matrix: Float64Array;
  readonly target: Float64Array;
  readonly ridge: number;
  /** Σz is at most this. */
  readonly limit: number;
}

/** It is a regression on one vertex, less the constant yᵀy. */
export function quadraticAsProblem({ matrix, target, ridge, limit }: SparseQuadratic): Problem {
  return tighten({
    features: target.length,
    graph: createGraph(1, []),
    vertices: [{ gram: matrix, xy: target, yy: 0 }],
    ridge,
    smooth: 0,
    local: limit,
    global: limit,
    changes: 0,
  });
}

/**
 * The paper's Problem 9, by Algorithm 1, with further constraints on z in `rows`. An infinite
 * objective means that no support was found.
 */
export async function solveQuadratic(
  problem: Problem,
  { rows, ...options }: CutplaneOptions & { readonly rows: readonly Row[] },
): Promise<Solution> {
  const all = [...Array(problem.features).keys()];
  const proof = new Proof(problem, options);
  proof.bound = proof.floor = fitSupport(problem, [all]).objective * (1 + FLOOR_MARGIN);
  if (rows.length > 0) proof.best = { ...proof.best, objective: Infinity };

  const count = { indices: all, values: all.map(() => 1), lower: -Infinity, upper: problem.local };
  const set = {
    variables: all.length,
    rows: [count, ...rows],
    lower: () => 0,
    complete: (z: Float64Array) => z,
  };
  const outer = new OuterApproximation(proof, set, options);
  const solution = await proof.finish("optimal", async () => {
    // The swap search knows the limit, but no other constraint.
    if (rows.length === 0) await new SwapSearch(proof).start();
    await outer.solve();
  });
  return { ...solution, cuts: outer.cuts };
}
