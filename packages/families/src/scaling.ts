import { rowsOf } from "@slowvary/oracle/core";
import type { Family, FamilyRegression, Rows, VertexSample } from "@slowvary/oracle/core";
import { MomentAccumulator, scaleDataset } from "@slowvary/problem";
import type { Dataset, Intercept, Moments, Problem, Scale, ScaledData } from "@slowvary/problem";
import { overallLevel, vertexLevels } from "./levels.js";

/** The user's rows, before any scaling. The names serve only for messages. */
export interface Sample extends Pick<Dataset, "target" | "features" | "graph" | "included"> {
  readonly family: Family;
  readonly vertices: readonly VertexSample[];
}

/**
 * As `ScaledData`, whose last column stands for η here: its divisor is 1, and its centre is the level
 * that the rows' offsets include, so that coefficients of 0 give the mean. The target is not scaled.
 */
export interface ScaledRows extends Pick<ScaledData, "centres" | "divisors" | "deviations"> {
  /** Lacks only the weights and budgets. An `interceptSmooth` of 0 here makes each intercept free. */
  readonly regression: Omit<FamilyRegression, "ridge" | "smooth"> & Pick<Problem, "required">;
}

/** Centres and scales the features, into a copy. Either kind of intercept is a last, required column of ones. */
export function scaleSample(sample: Sample, scale: Scale, intercept: Intercept): ScaledRows {
  const { family, graph, included, vertices } = sample;
  const D = sample.features.length;
  const overall = intercept === "none" ? 0 : overallLevel(family, vertices);
  const levels =
    intercept === "vertex" ? vertexLevels(family, vertices) : vertices.map(() => overall);
  const moments = vertices.map((vertex, t) => momentsOf(vertex, D, levels[t]));
  const unnamed = { labels: [], graphKind: "", counts: [], droppedRows: 0, warnings: [] };
  const scaled = scaleDataset({ ...sample, ...unnamed, moments }, scale, intercept);
  const { centres, divisors, deviations } = scaled;
  for (const divisor of divisors) divisor[D] = 1;
  deviations[D] = 1;

  const hasOnes = intercept !== "none";
  const regression = {
    family,
    graph,
    features: hasOnes ? D + 1 : D,
    rows: intoRows(vertices, { centres, divisors }, hasOnes),
    required: hasOnes ? [...included, D] : included,
    ...(hasOnes && { intercept: D }),
    ...(intercept === "vertex" && { interceptSmooth: 0 }),
  };
  return { regression, centres, divisors, deviations };
}

/** Other rows, such as held-out ones, as a fit on `scaled` meets them. */
export function scaleLike(scaled: ScaledRows, vertices: readonly VertexSample[]): Rows {
  return intoRows(vertices, scaled, scaled.regression.intercept !== undefined);
}

function momentsOf({ x, y, weights }: VertexSample, D: number, level: number): Moments {
  const accumulator = new MomentAccumulator(D + 1);
  const row = new Float64Array(D + 1).fill(level);
  for (let i = 0; i < y.length; i++) {
    for (let d = 0; d < D; d++) row[d] = x[i * D + d];
    accumulator.add(row, weights ? weights[i] : 1);
  }
  return accumulator.finish();
}

function intoRows(
  vertices: readonly VertexSample[],
  { centres, divisors }: Pick<ScaledData, "centres" | "divisors">,
  hasOnes: boolean,
): Rows {
  const D = centres[0].length - 1;
  const rows = rowsOf(vertices, D, hasOnes);
  const { starts, columns, offsets } = rows;
  for (let t = 0; t < vertices.length; t++) {
    const [from, to] = [starts[t], starts[t + 1]];
    for (let d = 0; d < D; d++) {
      const [column, centre, divisor] = [columns[d], centres[t][d], divisors[t][d]];
      for (let i = from; i < to; i++) column[i] = (column[i] - centre) / divisor;
    }
    for (let i = from; i < to; i++) offsets[i] += centres[t][D];
  }
  return rows;
}
