import { emptyObjective, smoothOf, type Regression } from "@slowvary/problem";
import { ridgeAt } from "./ridge.js";

/** c(z) ≥ constant + Σᵢ gradient[i] · z[i] for every z in [0, 1]. */
export interface Cut {
  readonly constant: number;
  readonly gradient: Float64Array;
}

/** μ − (M + ridge · I)·γ, in time proportional to γ's non-zeros times the features. */
export function residualAt(regression: Regression, gamma: Float64Array): Float64Array {
  const { features: D, vertices, graph } = regression;
  const residual = new Float64Array(gamma.length);
  vertices.forEach(({ xy }, t) => residual.set(xy, t * D));
  for (let t = 0; t < vertices.length; t++) {
    const { gram } = vertices[t];
    const neighbours = graph.neighbours[t];
    for (let d = 0, at = t * D; d < D; d++) {
      const value = gamma[at + d];
      if (value === 0) continue;
      const smooth = smoothOf(regression, d);
      for (let j = 0, row = d * D; j < D; j++) residual[at + j] -= gram[row + j] * value;
      residual[at + d] -= (ridgeAt(regression, t, d) + smooth * neighbours.length) * value;
      for (const s of neighbours) residual[s * D + d] += smooth * value;
    }
  }
  return residual;
}

/**
 * c(z) ≥ yᵀy − γᵀRγ − Σᵢ zᵢ · (μ − Rγ)ᵢ² / δᵢ, where R = M + ridge · I − diag(δ) is positive
 * semidefinite. It holds for any γ whatever, and is the tangent at z when γ = β(z). It spends `residual`.
 */
export function cutAt(
  regression: Regression,
  delta: Float64Array,
  gamma: Float64Array,
  residual = residualAt(regression, gamma),
): Cut {
  const D = regression.features;
  const gradient = residual;
  let constant = emptyObjective(regression);
  for (let t = 0; t < regression.vertices.length; t++) {
    const { xy } = regression.vertices[t];
    for (let d = 0, i = t * D; d < D; d++, i++) {
      const alpha = gradient[i] + delta[i] * gamma[i];
      constant -= gamma[i] * (xy[d] - alpha);
      gradient[i] = (-alpha * alpha) / delta[i];
    }
  }
  return { constant, gradient };
}
