import {
  atOnce,
  dot,
  factorInSlices,
  multiplyBlocks,
  submatrix,
  type BlockMatrix,
  type Coupling,
  type Sliced,
  type SlicedSolve,
} from "@slowvary/linalg";
import { emptyObjective, gather, smoothOf } from "@slowvary/problem";
import type { Fit, Regression, Support } from "@slowvary/problem";
import { ridgeAt } from "./ridge.js";
import { asFit, sharedFeatures, solveShared } from "./shared/system.js";

/** Stands in for z = 0, where δ/z would overflow; the coefficient comes out as 0 to rounding. */
const LEAST_Z = 1e-60;

/** (M + ridge · I) on a support: a Gram block a vertex, and −smooth where neighbours share. */
function restrict(regression: Regression, support: Support): BlockMatrix {
  const { vertices, features, graph, smooth, interceptSmooth = 0 } = regression;
  const diagonal = support.map((selected, t) => {
    const k = selected.length;
    const block = submatrix(vertices[t].gram, features, selected);
    const degree = graph.neighbours[t].length;
    for (let i = 0; i < k; i++) {
      const d = selected[i];
      block[i * k + i] += ridgeAt(regression, t, d) + smoothOf(regression, d) * degree;
    }
    return block;
  });
  const edges = smooth > 0 || interceptSmooth > 0 ? graph.edges : NO_EDGES;
  const couplings = edges.map(([s, t]) => shared(regression, support[s], support[t]));
  return { sizes: support.map((selected) => selected.length), diagonal, edges, couplings };
}

const NO_EDGES: BlockMatrix["edges"] = [];

function shared(regression: Regression, a: readonly number[], b: readonly number[]): Coupling {
  const coupling: Coupling = { rows: [], columns: [], values: [] };
  for (let i = 0, j = 0; i < a.length; i++) {
    while (j < b.length && b[j] < a[i]) j++;
    if (j === b.length || b[j] !== a[i]) continue;
    coupling.rows.push(i);
    coupling.columns.push(j);
    coupling.values.push(-smoothOf(regression, a[i]));
  }
  return coupling;
}

function targetsOn({ vertices }: Regression, support: Support, size: number): Float64Array {
  const mu = new Float64Array(size);
  let k = 0;
  for (let t = 0; t < support.length; t++) for (const d of support[t]) mu[k++] = vertices[t].xy[d];
  return mu;
}

/** The best coefficients on a support, and their objective. Trusts its input. */
export function fitSupport(regression: Regression, support: Support): Fit {
  return atOnce(fitInSlices(regression, support));
}

export function* fitInSlices(regression: Regression, support: Support): Sliced<Fit> {
  const features = sharedFeatures(support);
  if (features) return asFit(solveShared(regression, features).fit, support.length);
  const matrix = restrict(regression, support);
  const mu = targetsOn(
    regression,
    support,
    matrix.sizes.reduce((a, b) => a + b, 0),
  );
  const coefficients = mu.slice();
  const solve = yield* factorInSlices(matrix);
  yield* solve(coefficients);
  // The whole quadratic rather than yᵀy − μᵀβ, so that an inexact solve is still costed truly.
  const product = new Float64Array(mu.length);
  multiplyBlocks(matrix, coefficients, product);
  const gain = 2 * dot(mu, coefficients) - dot(coefficients, product);
  return { support, coefficients, objective: emptyObjective(regression) - gain };
}

/**
 * The relaxed problem on a support, for solving at several z. Vectors here have one entry a selected
 * feature, and R = M + ridge · I − diag(δ). Trusts its input.
 */
export class SupportSystem {
  readonly mu: Float64Array;
  readonly delta: Float64Array;
  private readonly matrix: BlockMatrix;

  constructor(regression: Regression, support: Support, delta: Float64Array) {
    this.matrix = restrict(regression, support);
    this.delta = gather(support, regression.features, delta);
    this.mu = targetsOn(regression, support, this.delta.length);
  }

  /** R·x */
  multiply(x: Float64Array): Float64Array {
    const product = new Float64Array(x.length);
    multiplyBlocks(this.matrix, x, product);
    for (let k = 0; k < x.length; k++) product[k] -= this.delta[k] * x[k];
    return product;
  }

  /** β = (R + diag(δ/z))⁻¹μ, with a solver for that matrix. */
  *solveAt(z: Float64Array): Sliced<{ beta: Float64Array; solve: SlicedSolve }> {
    let k = 0;
    const diagonal = this.matrix.diagonal.map((block, t) => {
      const copy = block.slice();
      for (let i = 0; i < copy.length; i += this.matrix.sizes[t] + 1, k++) {
        copy[i] += this.delta[k] * (1 / Math.max(z[k], LEAST_Z) - 1);
      }
      return copy;
    });
    const solve = yield* factorInSlices({ ...this.matrix, diagonal });
    const beta = this.mu.slice();
    yield* solve(beta);
    return { beta, solve };
  }
}
