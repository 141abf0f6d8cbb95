import { counted, usedFeatures } from "@slowvary/problem";
import type { ModelData } from "./result.js";
import { alignColumns, formatNumber, shorten, widest, wrap } from "./text.js";

/** With the facts below it, the table still fits a tall terminal. */
const MOST_FEATURES = 26;
const MOST_VERTICES = 32;
const UNUSED = "·";
const INTERCEPT = "(intercept)";

/** A feature or the intercept, with its coefficient at each vertex that uses it. */
interface Series {
  readonly name: string;
  readonly values: readonly (number | undefined)[];
}

/** The features in use, largest standardised effect first. */
function seriesOf({ support, coefficients, features, training }: ModelData): Series[] {
  const effect = (d: number): number =>
    training.deviations[d] ** 2 * coefficients.reduce((sum, row) => sum + row[d] ** 2, 0);
  return usedFeatures(support)
    .map((d) => ({ d, size: effect(d) }))
    .sort((a, b) => b.size - a.size)
    .map(({ d }) => ({
      name: features[d],
      values: support.map((selected, t) => (selected.includes(d) ? coefficients[t][d] : undefined)),
    }));
}

const show = (value: number | undefined): string =>
  value === undefined ? UNUSED : formatNumber(value);

/** Every coefficient if that fits, one way round or the other; otherwise each feature's range. */
export function coefficientTable(model: ModelData, by: string, width: number): string[] {
  const { vertices, intercepts, settings } = model;
  const features = seriesOf(model);
  const intercept = settings.intercept === "none" ? [] : [{ name: INTERCEPT, values: intercepts }];
  const shown = [...features.slice(0, MOST_FEATURES), ...intercept];
  if (shown.length === 0) return [];

  const grids = vertices.length > MOST_VERTICES ? [] : [byFeature(shown, vertices, by)];
  if (grids.length > 0 && vertices.length >= shown.length && vertices.length > 1) {
    grids.unshift(byVertex(shown, vertices, by));
  }
  const grid = grids.find((lines) => widest(lines) <= width);
  const hidden = features.length - MOST_FEATURES;
  const notes = [
    features.length > 0 ? "Coefficients are in the data's own units, strongest feature first." : "",
    grid && shown.some(({ values }) => values.includes(undefined))
      ? `${UNUSED} means not used.`
      : "",
    hidden > 0 ? `${counted(hidden, "weaker feature")} not shown.` : "",
    hidden > 0 || !grid ? "The saved model has every coefficient." : "",
  ].filter(Boolean);
  return [
    ...(grid ?? ranges(shown, vertices, width)),
    ...(notes.length > 0 ? wrap("", notes.join(" "), width) : []),
  ];
}

function byVertex(series: readonly Series[], vertices: readonly string[], by: string): string[] {
  return alignColumns([
    [shorten(by, 20), ...series.map(({ name }) => shorten(name, 24))],
    ...vertices.map((label, t) => [
      shorten(label, 24),
      ...series.map(({ values }) => show(values[t])),
    ]),
  ]);
}

function byFeature(series: readonly Series[], vertices: readonly string[], by: string): string[] {
  const single = vertices.length === 1;
  return alignColumns([
    single
      ? ["feature", "coefficient"]
      : [shorten(by, 20), ...vertices.map((label) => shorten(label, 24))],
    ...series.map(({ name, values }) => [shorten(name, single ? 48 : 28), ...values.map(show)]),
  ]);
}

function ranges(series: readonly Series[], vertices: readonly string[], width: number): string[] {
  const spare = width - 37;
  const nameWidth = Math.max(6, Math.min(widest(series.map(({ name }) => name)), spare - 16));
  const whereWidth = spare - nameWidth;
  const rows = series.map(({ name, values }) => {
    const used = values.filter((value) => value !== undefined).sort((a, b) => a - b);
    const median = (used[(used.length - 1) >> 1] + used[used.length >> 1]) / 2;
    return [
      shorten(name, nameWidth),
      where(values, vertices, whereWidth),
      ...[used[0], median, used.at(-1)].map(show),
    ];
  });
  const lines = alignColumns([["feature", "used at", "lowest", "median", "highest"], ...rows], 2);
  return lines.map((line) => shorten(line, width));
}

/** The vertices that use a feature: by name, with runs as "3–7", or by number if that is too long. */
function where(values: Series["values"], vertices: readonly string[], width: number): string {
  const used = [...values.keys()].filter((t) => values[t] !== undefined);
  if (used.length === vertices.length) return "all";
  const follows = (t: number): boolean =>
    values[t] !== undefined &&
    values[t - 1] !== undefined &&
    Number(vertices[t]) === Number(vertices[t - 1]) + 1;
  const listed = used
    .map((t) => (!follows(t) ? `, ${vertices[t]}` : follows(t + 1) ? "" : `–${vertices[t]}`))
    .join("")
    .slice(2);
  const others = vertices.filter((_, t) => values[t] === undefined);
  const options = [listed, `all but ${others.join(", ")}`].sort((a, b) => a.length - b.length);
  return (
    options.find((text) => shorten(text, width) === text) ?? `${used.length} of ${vertices.length}`
  );
}
