import { emptyObjective, InputError, smoothOf, squaresOf } from "@slowvary/problem";
import type { Problem, Statistics } from "@slowvary/problem";
import { unchanged, type Surrogate } from "./surrogate.js";

/** Within this factor of 1, the solvers' products of a few sums of squares stay in range. */
const MODERATE = 1e30;
/** As a share of a Gram matrix's diagonal, a lighter ridge cannot keep its pivots above rounding. */
const LEAST_RIDGE = 1e-14;
/** A cut divides by the ridge, and the bounds multiply a few such quotients. */
const SMALLEST_RIDGE = 1e-80;
/** A smaller sum of squares has lost digits to underflow. */
const LEAST_SQUARES = 1e-303;

/**
 * The same problem with sizes near 1, if they are not moderate. Each column is multiplied by a power
 * of two, which loses nothing. The features' ridges then differ, and the Gram matrices take the excess.
 */
export function rescaled(problem: Problem): Surrogate {
  const { features: D, vertices, ridge, intercept } = problem;
  const largest = new Float64Array(D);
  for (const vertex of vertices)
    for (let d = 0; d < D; d++) largest[d] = Math.max(largest[d], squaresOf(vertex, d));
  const diagonal = largest.map((squares, d) => Math.max(squares, d === intercept ? 0 : ridge));
  const scales = diagonal.map((size) => inversePowerOfTwo(Math.sqrt(size)));
  const target = targetSize(problem, scales);
  const isLight = largest.some((squares, d) => d !== intercept && ridge < LEAST_RIDGE * squares);
  if (!isLight && isModerate(target ** 2 || target) && diagonal.every(isModerate))
    return unchanged(problem);

  checkRange(problem, target);
  const targetScale = inversePowerOfTwo(target);
  const ridges = scales.map((scale) => ridge * scale * scale);
  const common = commonRidge(problem, scales, ridges);
  const raised = (vertex: Statistics, d: number): number =>
    Math.max(ridges[d], squaresOf(vertex, d) * scales[d] * scales[d] * LEAST_RIDGE, common);
  const scale = (vertex: Statistics): Statistics => {
    const { gram, xy, yy } = vertex;
    const scaled = gram.map((entry, k) => entry * scales[Math.floor(k / D)] * scales[k % D]);
    for (let d = 0, k = 0; d < D; d++, k += D + 1)
      if (d !== intercept) scaled[k] += raised(vertex, d) - common;
    return {
      gram: scaled,
      xy: xy.map((entry, d) => entry * scales[d] * targetScale),
      yy: yy * targetScale * targetScale,
    };
  };
  // A weight that leaves the range is far beyond where it makes a difference.
  const smoothByFeature = scales.map((scale, d) => {
    const weight = smoothOf(problem, d);
    return weight && Math.min(Math.max(weight * scale * scale, Number.MIN_VALUE), Number.MAX_VALUE);
  });
  return {
    ...unchanged({ ...problem, vertices: vertices.map(scale), ridge: common, smoothByFeature }),
    unit: 1 / targetScale / targetScale,
    surcharge({ support, coefficients }) {
      let [sum, k] = [0, 0];
      support.forEach((selected, t) => {
        for (const d of selected) {
          const added = d === intercept ? 0 : raised(vertices[t], d) - ridges[d];
          sum += added * coefficients[k++] ** 2;
        }
      });
      return sum / targetScale / targetScale;
    },
    restore({ support, coefficients }) {
      const columns = support.flat();
      return {
        support,
        coefficients: coefficients.map((beta, k) => (beta * scales[columns[k]]) / targetScale),
      };
    },
  };
}

function isModerate(size: number): boolean {
  return size === 0 || (size > 1 / MODERATE && size < MODERATE);
}

function inversePowerOfTwo(size: number): number {
  return size > 0 ? 2 ** -Math.floor(Math.log2(size)) : 1;
}

/** The root of yᵀy; or where a bare quadratic has none, of the most that one feature gains. */
function targetSize(problem: Problem, scales: Float64Array): number {
  return (
    Math.sqrt(emptyObjective(problem)) ||
    problem.vertices[0].xy.reduce((most, mu, d) => Math.max(most, Math.abs(mu) * scales[d]), 0)
  );
}

function checkRange({ vertices, ridge }: Problem, target: number): void {
  if (target ** 2 === Infinity) {
    throw new InputError("The objective is beyond the largest number, 1e308.", {
      code: "out-of-range",
      advice: "Divide the target or the row weights by a constant.",
    });
  }
  const isLost = (vertex: Statistics): boolean =>
    vertex.xy.some((mu, d) => mu !== 0 && vertex.yy > 0 && squaresOf(vertex, d) < LEAST_SQUARES);
  if (LEAST_RIDGE * ridge < LEAST_SQUARES && vertices.some(isLost)) throw tooLight();
}

/** The least ridge of any coefficient, each having been raised to its share of its diagonal. */
function commonRidge(
  { vertices, intercept }: Problem,
  scales: Float64Array,
  ridges: Float64Array,
): number {
  let least = 1;
  for (const vertex of vertices) {
    scales.forEach((scale, d) => {
      const squares = squaresOf(vertex, d) * scale * scale;
      if (d !== intercept && (squares > 0 || vertex.xy[d] !== 0))
        least = Math.min(least, Math.max(ridges[d], LEAST_RIDGE * squares));
    });
  }
  if (least < SMALLEST_RIDGE) throw tooLight();
  return least;
}

function tooLight(): InputError {
  return new InputError(
    "ridge is too light for a feature whose values are so small at some vertex.",
    {
      code: "out-of-range",
      option: "ridge",
      advice: "Raise it, or bring the features and the row weights nearer to 1.",
    },
  );
}
