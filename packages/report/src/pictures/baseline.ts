import type { ModelData } from "@slowvary/model";
import { baselineBand, baselineOf, baselineWords, hasDeviance } from "@slowvary/model/core";
import { vertexName } from "@slowvary/model/core";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { levelColours } from "../drawing/colours.js";
import { colourLegend } from "../drawing/legend.js";
import { valueMap, type Series } from "../drawing/map.js";
import { positionsOf } from "../drawing/positions.js";
import { alongVertices } from "../drawing/series.js";
import { capital, formatNumber } from "../text.js";

const LEAST_REACH = 0.05;

/** What each vertex predicts for one and the same row. Null if they all agree. */
export function baselinePicture(model: ModelData, options: PictureOptions): Element | null {
  const baseline = baselineOf(model);
  if (!baseline && (model.smearing || hasDeviance(model))) return null;
  const values = baseline ?? model.intercepts;
  if (new Set(values).size === 1) return null;
  const canvas = new Canvas(options);
  const band = baselineBand(model);
  const interval = (t: number): string =>
    band?.[t] ? ` (${band[t].map((end) => formatNumber(end)).join(" to ")})` : "";
  const series: Series = {
    label: "The baseline at each vertex",
    values,
    title: (t) => `${vertexName(model, t)}\n${formatNumber(values[t], 4)}${interval(t)}`,
  };
  const row = baseline ? "at its average over all rows" : "at 0";
  const positions = positionsOf(model);
  // Chances and rates that differ by a thousandth must not span the whole scale.
  const middle = values.reduce((a, b) => a + b) / values.length;
  const margin = LEAST_REACH * (model.outcomes ? middle * (1 - middle) : middle);
  const reach = hasDeviance(model) ? [middle - margin, middle + margin] : [];
  const colours = levelColours([...values, ...reach]);
  const banded =
    band && !positions ? ". The band is a 95% interval, given the chosen features." : "";
  return canvas.figure([
    canvas.note(`${capital(baselineWords(model))}, with every feature ${row}${banded}`),
    ...(positions
      ? [colourLegend(canvas, colours), valueMap(canvas, model, positions, series, colours)]
      : [alongVertices(canvas, model, series, { isLevel: true, band, reach })]),
  ]);
}
