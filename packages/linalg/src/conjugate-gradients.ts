import { blockStarts, multiplyBlocks, type BlockMatrix, type SlicedSolve } from "./block-matrix.js";
import { definiteFactor, solveCholesky } from "./cholesky.js";
import { addScaled, dot } from "./dense.js";
import type { Sliced } from "./sliced.js";

/** Relative size of the preconditioned residual at which to stop. */
const TOLERANCE = 1e-14;

/** Conjugate gradients, preconditioned by the diagonal blocks. Needs no storage for fill. */
export function* conjugateGradients(a: BlockMatrix): Sliced<SlicedSolve> {
  const starts = blockStarts(a.sizes);
  const factors: Float64Array[] = [];
  for (const [t, n] of a.sizes.entries()) {
    factors.push(definiteFactor(a.diagonal[t], n));
    yield n ** 3;
  }
  const stepWork = a.sizes.reduce((sum, n) => sum + 2 * n * n, a.edges.length);
  return function* (x) {
    const residual = x.slice();
    const direction = new Float64Array(x.length);
    const work = new Float64Array(x.length);
    x.fill(0);
    let first = 0;
    let previous = Infinity;
    for (let step = 0; step < 100 + 10 * x.length; step++) {
      work.set(residual);
      factors.forEach((factor, t) => solveCholesky(factor, a.sizes[t], work, starts[t]));
      const size = dot(residual, work);
      if (step === 0) first = size;
      if (size <= TOLERANCE ** 2 * first) return;
      for (let i = 0; i < x.length; i++) direction[i] = work[i] + (size / previous) * direction[i];
      previous = size;
      multiplyBlocks(a, direction, work);
      const curvature = dot(direction, work);
      if (!(curvature > 0)) return;
      addScaled(x, size / curvature, direction);
      addScaled(residual, -size / curvature, work);
      yield stepWork;
    }
  };
}
