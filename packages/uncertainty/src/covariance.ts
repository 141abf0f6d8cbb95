import { addScaled, dot, inverseBlocks, writeBlock, type Blocks } from "@slowvary/linalg";
import { balancingWeights, ridgeAt } from "@slowvary/oracle/core";
import { createGraph, mergeVertices, smoothOf } from "@slowvary/problem";
import type { Regression, Support } from "@slowvary/problem";

/** How a regression's coefficients on a support depend on the noise in its rows. */
export interface Sensitivity {
  /** False where the graph was too large for the exact blocks. */
  readonly isExact: boolean;
  /** The degrees of freedom that the coefficients take from each vertex's rows: tr(A⁻¹ₜₜ·Gₜ). */
  freedom(): Float64Array;
  /**
   * Each vertex's block of A⁻¹BA⁻¹, over its support. B = blockdiag(noiseₜ·Gₜ) + mean(noise) · the penalty,
   * so an even noise gives noise · A⁻¹. A new row x has a linear predictor of variance xᵀ·block·x.
   */
  covariance(noise: ArrayLike<number>): Blocks;
}

/** A heavier smoothing is lowered to this stiffness. It then moves no error, and would drown the rows. */
const MOST_STIFFNESS = 1e10;

/** `cheapWork` is the most multiplications that the exact blocks' factorisation may always take. */
export function sensitivityOf(
  regression: Regression,
  support: Support,
  cheapWork?: number,
): Sensitivity {
  const weights = balancingWeights(regression).map((balance, d) => {
    const unit = balance < Infinity ? balance : Math.max(regression.ridge, 1);
    return Math.min(smoothOf(regression, d), MOST_STIFFNESS * unit);
  });
  const softened = { ...regression, smoothByFeature: weights };
  const graph = weights.some((weight) => weight > 0)
    ? regression.graph
    : createGraph(support.length, []);
  const gramAt: Blocks = (t) => gramOn(regression, t, support[t]);
  const penalised = (t: number, gram: Float64Array): Float64Array =>
    addRidge(gram, softened, t, support[t]);
  const { isExact, inverse, sandwich } = inverseBlocks(
    { graph, columns: support, weights },
    (t) => penalised(t, gramAt(t)),
    cheapWork,
  );
  return {
    isExact,
    freedom: () => Float64Array.from(support, (_, t) => dot(inverse(t), gramAt(t))),
    covariance(noise) {
      const { mean, shares } = relativeNoise(noise);
      const blocks = sandwich((t) => penalised(t, scale(gramAt(t), shares[t])));
      return (t) => scale(blocks(t).slice(), mean);
    },
  };
}

/** The same where all vertices share one model, with one ridge term. The noise may still differ. */
export function pooledSensitivity(regression: Regression, support: Support): Sensitivity {
  const [columns] = support;
  const merged = { ...mergeVertices(regression), smooth: 0, interceptSmooth: 0 };
  const penalised = (gram: Float64Array): Float64Array => addRidge(gram, merged, 0, columns);
  const { inverse, sandwich } = inverseBlocks(
    { graph: merged.graph, columns: [columns], weights: [] },
    () => penalised(gramOn(merged, 0, columns)),
  );
  return {
    isExact: true,
    freedom() {
      const whole = inverse(0);
      return Float64Array.from(support, (_, t) => dot(whole, gramOn(regression, t, columns)));
    },
    covariance(noise) {
      const { mean, shares } = relativeNoise(noise);
      const sum = new Float64Array(columns.length ** 2);
      shares.forEach((share, t) => addScaled(sum, share, gramOn(regression, t, columns)));
      const block = scale(sandwich(() => penalised(sum.slice()))(0).slice(), mean);
      return () => block;
    },
  };
}

/** A vertex's Gram matrix on some features, in a new array. */
export function gramOn(
  { vertices, features }: Pick<Regression, "vertices" | "features">,
  t: number,
  columns: readonly number[],
): Float64Array {
  const gram = new Float64Array(columns.length ** 2);
  writeBlock(vertices[t], { order: features, columns }, gram, 0, columns.length);
  return gram;
}

/** xᵀ·block·x */
export function quadraticForm(block: Float64Array, x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++)
    for (let j = 0; j < x.length; j++) sum += x[i] * block[i * x.length + j] * x[j];
  return Math.max(0, sum);
}

function addRidge(
  block: Float64Array,
  regression: Regression,
  t: number,
  columns: readonly number[],
): Float64Array {
  columns.forEach((d, i) => (block[i * (columns.length + 1)] += ridgeAt(regression, t, d)));
  return block;
}

/** As shares of its mean, so that B has the size of A whatever the target's units. */
function relativeNoise(noise: ArrayLike<number>): { mean: number; shares: Float64Array } {
  const all = Float64Array.from(noise);
  const mean = all.reduce((sum, own) => sum + own / all.length, 0);
  return { mean, shares: all.map((own) => (mean > 0 ? own / mean : 1)) };
}

function scale(block: Float64Array, factor: number): Float64Array {
  for (let k = 0; k < block.length; k++) block[k] *= factor;
  return block;
}
