import type { Dataset } from "./dataset.js";
import { InputError, quote } from "./input-error.js";
import { checkGramSize } from "./limits.js";
import { offsetsOf, type Offset } from "./offsets.js";
import type { Problem } from "./problem.js";
import { divisorsOf, intoStatistics, intoStatisticsWithOnes, overallSpread } from "./statistics.js";
import type { Intercept, Scale } from "./statistics.js";

/** A dataset as the solvers see it, and the way back to the user's units. */
export interface ScaledData {
  /** Lacks only the weights and budgets, so that one scaling serves many solves. */
  readonly regression: Pick<Problem, "features" | "graph" | "vertices" | "intercept" | "required">;
  /** For each vertex, what was subtracted from its features and its target. */
  readonly centres: readonly Float64Array[];
  /** For each vertex, what they were then divided by. */
  readonly divisors: readonly Float64Array[];
  /** The standard deviations of the features and the target, over all rows. */
  readonly deviations: Float64Array;
  /** Where nothing is centred. */
  readonly offsets?: readonly Offset[];
}

/** Below this many rows, a vertex cannot afford an intercept of its own. */
const FEW_ROWS = 10;
/** Below this, the terms of a sum of squares have lost digits to underflow. */
const LEAST_SQUARE = 1e-303;

export function defaultIntercept({ moments, counts }: Dataset): Intercept {
  // Whole weights count as repeated rows do, and tiny ones do not make many rows few.
  const sizes = counts.map((count, t) => Math.max(count, moments[t].rows)).sort((a, b) => a - b);
  const median = (sizes[(sizes.length - 1) >> 1] + sizes[sizes.length >> 1]) / 2;
  return median < FEW_ROWS ? "smooth" : "vertex";
}

/** Gram matrices at all vertices are worth their memory up to this many bytes. */
const CHEAP_GRAMS = 32e6;

/**
 * Centres and scales. The result takes over the storage of the dataset's scatter matrices.
 * `copies` says how many such results share the limit on memory.
 */
export function scaleDataset(
  dataset: Dataset,
  scale: Scale,
  intercept: Intercept,
  copies = 1,
): ScaledData {
  const { moments, graph, included } = dataset;
  const D = dataset.features.length;
  const { mean, squares } = overallSpread(moments);
  checkMagnitudes(dataset, mean, squares);
  const rows = moments.reduce((sum, vertex) => sum + vertex.rows, 0);
  checkUnderflow(dataset, { mean, squares, rows }, scale);
  const deviations = squares.map((sum) => Math.sqrt(sum / rows));
  const divisors = divisorsOf(moments, scale);
  const storage = {
    lean: 8 * graph.size * D ** 2 > CHEAP_GRAMS,
    beforeGram: () => checkGramSize(graph.size, D, copies),
  };

  if (intercept === "smooth") {
    const vertices = moments.map((vertex, t) =>
      intoStatisticsWithOnes(vertex, { divisors: divisors[t], centre: mean }, storage),
    );
    const required = [...included, D];
    const regression = { features: D + 1, graph, vertices, intercept: D, required };
    return { regression, centres: moments.map(() => mean), divisors, deviations };
  }
  const centred = intercept === "vertex";
  const offsets = centred
    ? undefined
    : offsetsOf(moments, (j) => quote(dataset.features[j] ?? dataset.target));
  const zeros = new Float64Array(D + 1);
  const centres = centred ? vertexCentres(dataset, mean) : moments.map(() => zeros);
  const vertices = moments.map((vertex, t) =>
    intoStatistics(vertex, { divisors: divisors[t], centred }, storage),
  );
  const required = included.length > 0 ? included : undefined;
  return {
    regression: { features: D, graph, vertices, required },
    centres,
    divisors,
    deviations,
    offsets,
  };
}

function checkMagnitudes(dataset: Dataset, mean: Float64Array, squares: Float64Array): void {
  const j = squares.findIndex((sum, j) => !Number.isFinite(sum + mean[j] ** 2));
  if (j < 0) return;
  const name = quote(dataset.features[j] ?? dataset.target);
  throw new InputError(`The values of ${name} are too large to square; keep them below 1e150.`, {
    code: "too-large",
  });
}

/** A feature that is not to be scaled up may be lost, since the ridge keeps it at 0 anyway. */
function checkUnderflow(
  { features, target }: Dataset,
  { mean, squares, rows }: { mean: Float64Array; squares: Float64Array; rows: number },
  scale: Scale,
): void {
  const j = squares.findIndex((sum, j) => {
    if ((scale === "none" && j < features.length) || (sum === 0 && mean[j] === 0)) return false;
    const size = sum || rows * mean[j] ** 2;
    return Math.min(size, size / rows) < LEAST_SQUARE;
  });
  if (j < 0) return;
  throw new InputError(
    `The values of ${quote(features[j] ?? target)} are too small to square; keep them, times the root of any row weight, above 1e-150.`,
    { code: "out-of-range" },
  );
}

/** Each vertex's means. One without rows averages its neighbours', spreading out from the data. */
function vertexCentres({ moments, graph }: Dataset, overall: Float64Array): Float64Array[] {
  const centres = moments.map(({ rows, mean }) => (rows > 0 ? mean : undefined));
  let reached = [...centres.keys()].filter((t) => centres[t]);
  while (reached.length > 0) {
    reached = [...new Set(reached.flatMap((t) => graph.neighbours[t]))].filter((t) => !centres[t]);
    const averages = reached.map((t) => {
      const known = graph.neighbours[t].flatMap((s) => (centres[s] ? [centres[s]] : []));
      return overall.map((_, j) => known.reduce((sum, mean) => sum + mean[j], 0) / known.length);
    });
    reached.forEach((t, k) => (centres[t] = averages[k]));
  }
  return centres.map((centre) => centre ?? overall);
}
