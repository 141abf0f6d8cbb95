import { checkEdgeCount } from "@slowvary/graphs";
import {
  checkChoice,
  checkSize,
  checkVertices,
  countFeatures,
  createGraph,
  GRAPH_KINDS,
  graphOfKind,
  heldRows,
  InputError,
  overallSpread,
  quote,
  shapeOf,
} from "@slowvary/problem";
import type { Dataset, GraphKind, VertexRows } from "@slowvary/problem";
import {
  findIncluded,
  type HeldTable,
  type Inputs,
  type SplitSettings,
} from "@slowvary/statistics";
import { checkNames } from "@slowvary/table";
import { targetNeed } from "../families/family-of.js";
import { formOption } from "../forms/form.js";
import type { FitSettings } from "../settings.js";
import { checkTargets, holdMatrices, isBit } from "./hold-matrices.js";
import { plainSample, SAMPLE, type Reading } from "./reading.js";
import { splitMatrices } from "./split-matrices.js";
import { vertexMoments } from "./vertex-moments.js";

/** Data that is already numbers. The vertices are labelled "0", "1", …; the features x0, x1, …. */
export interface Matrices {
  readonly vertices: readonly VertexRows[];
  /** Pairs of vertex indices. Default: the option `graph`. */
  readonly edges?: readonly ArrayLike<number>[];
}

export interface MatrixOptions {
  /** For data without `edges`. Default "chain". */
  readonly graph?: GraphKind | "edges";
  /** Features used at every vertex, by index or name. They count toward the budgets. */
  readonly include?: string | readonly (number | string)[];
}

export async function readMatrices(
  { vertices, edges }: Matrices,
  options: MatrixOptions,
  settings: FitSettings,
  parts: SplitSettings | undefined,
): Promise<Reading> {
  checkVertices(vertices);
  const shapes = vertices.map(({ X }, t) => shapeOf(`vertices[${t}].X`, X));
  const D = countFeatures(shapes.map(({ columns }) => columns));
  const counts = shapes.map(({ rows }) => rows);
  const held = counts.reduce((sum, count) => sum + heldRows(count, D + 1), 0);
  checkSize(vertices.length, D, D + 1, held);
  const features = Array.from({ length: D }, (_, d) => `x${d}`);
  const include = [options.include ?? []].flat().map((d) => (typeof d === "number" ? `x${d}` : d));
  const included = findIncluded(checkNames("include", include), features);
  const layout = graphOf(vertices.length, edges, options.graph);

  const moments = await vertexMoments(vertices, D, settings.threads);
  const { mean } = overallSpread(moments);
  const labels = vertices.map((_, t) => String(t));
  const dataset = {
    target: "y",
    features,
    included,
    labels,
    ...layout,
    moments,
    counts,
    droppedRows: 0,
    warnings: [],
  };
  const inputs: Inputs = {
    by: vertices.length > 1 ? { column: "vertex" } : null,
    columns: features.map((name, d) => ({ name, kind: "number", fill: mean[d] })),
    spelling: { missing: [] },
    origin: { files: [], options: {} },
  };
  const split = parts && splitMatrices(vertices, dataset, parts);
  if (!formOption(settings)) {
    const sample = plainSample(holdMatrices(vertices, dataset, SAMPLE, parts), inputs);
    return { dataset, inputs, split, sample };
  }
  // The rows are in memory already, so all are held.
  const rows = holdMatrices(vertices, dataset, { rows: Infinity, cells: Infinity }, parts);
  const need = targetNeed(settings);
  checkTargets(rows, need);
  const isYesOrNo =
    (need === "outcome" || need === "either") &&
    rows.target.every(isBit) &&
    rows.target.includes(0) &&
    rows.target.includes(1);
  const table: HeldTable = {
    rows,
    leastTarget: rows.target.reduce((a, b) => Math.min(a, b), Infinity),
    outcomes: isYesOrNo ? { no: "0", yes: "1", isGuess: false } : undefined,
    include: included.map((d) => features[d]),
    warnings: () => [],
  };
  return { dataset, inputs, split, held: table };
}

function graphOf(
  size: number,
  edges: Matrices["edges"],
  kind: unknown,
): Pick<Dataset, "graph" | "graphKind"> {
  if (edges !== undefined) {
    // A result's settings say "edges", and may be passed back.
    if (kind === undefined || kind === "edges")
      return { graph: createGraph(size, edges), graphKind: "edges" };
    throw new InputError(
      `The data has edges, so leave out the option graph, which is ${quote(kind)}.`,
      { code: "conflicting-options", option: "graph" },
    );
  }
  const graphKind = checkChoice("graph", kind ?? "chain", GRAPH_KINDS);
  if (graphKind === "complete") checkEdgeCount((size * (size - 1)) / 2);
  return { graph: graphOfKind(graphKind, size), graphKind };
}
