import type { ModelData } from "@slowvary/model";
import { baselineOf, mention, vertexName } from "@slowvary/model/core";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { levelColours } from "../drawing/colours.js";
import { colourLegend } from "../drawing/legend.js";
import { valueMap, type Series } from "../drawing/map.js";
import { positionsOf } from "../drawing/positions.js";
import { alongVertices } from "../drawing/series.js";
import { formatNumber } from "../text.js";

/** What each vertex predicts for one and the same row. Null if they all agree. */
export function baselinePicture(model: ModelData, options: PictureOptions): Element | null {
  const baseline = baselineOf(model);
  if (!baseline && model.smearing) return null;
  const values = baseline ?? model.intercepts;
  if (new Set(values).size === 1) return null;
  const canvas = new Canvas(options);
  const series: Series = {
    label: "The baseline at each vertex",
    values,
    title: (t) => `${vertexName(model, t)}\n${formatNumber(values[t], 4)}`,
  };
  const row = baseline ? "at its average over all rows" : "at 0";
  const positions = positionsOf(model);
  const colours = levelColours(values);
  return canvas.figure([
    canvas.note(`Predicted ${mention(model.target)}, with every feature ${row}`),
    ...(positions
      ? [colourLegend(canvas, colours), valueMap(canvas, model, positions, series, colours)]
      : [alongVertices(canvas, model, series, { isLevel: true })]),
  ]);
}
