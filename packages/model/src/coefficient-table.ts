import { counted } from "@slowvary/problem";
import { changeUnit } from "./explain/change.js";
import type { Effect } from "./explain/effects.js";
import { vertexFigures, type Figures } from "./explain/vertex-figures.js";
import { varies } from "./explain/vertices.js";
import type { ModelData } from "./result.js";
import { alignColumns, formatNumber, shorten, widest, wrap } from "./text.js";

/** More would push the answer far up a terminal. */
const MOST_FEATURES = 26;
const MOST_VERTICES = 32;
const UNUSED = "·";
const ELSEWHERE = 'The report and "slowvary coefficients" have every number.';

const show = (value: number | null | undefined): string =>
  typeof value === "number" ? formatNumber(value) : UNUSED;

/** Each vertex's numbers, one way round or the other, for as many of the first features as fit. */
export function coefficientTable(
  model: ModelData,
  effects: readonly Effect[],
  by: string,
  width: number,
): string[] {
  const { vertices } = model;
  const single = !varies(model) && new Set(model.intercepts).size === 1;
  if (!single && vertices.length > MOST_VERTICES) return wrap("", ELSEWHERE, width);
  const figures = vertexFigures(model, effects.slice(0, MOST_FEATURES));
  const { features, constant, caption, areCoefficients } = figures;
  const { ratio } = changeUnit(model);
  // The words above have already given these, but ratios are looked for in a table.
  if (single && !areCoefficients && !ratio) return [];

  for (let count = features.length; count >= Math.min(1, features.length); count--) {
    const shown = [...features.slice(0, count), ...constant];
    if (shown.length === 0) return [];
    const grids = single
      ? [ofOneVertex(shown, ratio ?? "coefficient", width)]
      : [byVertex(shown, vertices, by), byFeature(shown, vertices, by)];
    if (vertices.length < shown.length) grids.reverse();
    const grid = grids.find((lines) => widest(lines) <= width);
    if (!grid) continue;
    const hidden = effects.length - count;
    const notes = [
      shown.some(({ values }) => values.includes(null)) && `${UNUSED} means not used.`,
      hidden > 0 && `${counted(hidden, "weaker feature")} not shown. ${ELSEWHERE}`,
    ].filter(Boolean);
    const footnote = notes.length > 0 ? wrap("", notes.join(" "), width) : [];
    return [...wrap("", `${caption}:`, width), ...grid, ...footnote];
  }
  return wrap("", ELSEWHERE, width);
}

function ofOneVertex(columns: readonly Figures[], kind: string, width: number): string[] {
  const hasErrors = columns.some(({ errors }) => errors);
  const room = width - (hasErrors ? 29 : 13);
  const rows = [
    ["feature", kind, "standard error"],
    ...columns.map(({ name, values, errors }) => [
      shorten(name, room),
      show(values[0]),
      show(errors?.[0]),
    ]),
  ];
  return alignColumns(rows.map((row) => (hasErrors ? row : row.slice(0, 2))));
}

function byVertex(columns: readonly Figures[], vertices: readonly string[], by: string): string[] {
  return alignColumns([
    [shorten(by, 20), ...columns.map(({ name }) => shorten(name, 24))],
    ...vertices.map((label, t) => [
      shorten(label, 24),
      ...columns.map(({ values }) => show(values[t])),
    ]),
  ]);
}

function byFeature(columns: readonly Figures[], vertices: readonly string[], by: string): string[] {
  return alignColumns([
    [shorten(by, 20), ...vertices.map((label) => shorten(label, 24))],
    ...columns.map(({ name, values }) => [shorten(name, 28), ...values.map(show)]),
  ]);
}
