import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { counted } from "@slowvary/problem";
import { framed, MARGIN_RIGHT, valueAxis, vertexAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { amountColours } from "../drawing/colours.js";
import { colourLegend, dotSample, key, lineSample } from "../drawing/legend.js";
import { ABSENT, valueMap, type Series } from "../drawing/map.js";
import { positionsOf } from "../drawing/positions.js";
import { known, largest } from "../effects.js";
import { formatNumber, mention } from "../text.js";
import { countedVertices, vertexName } from "../vertices.js";

/** Up to here every bar has a label, and bars are easier to compare than colours. */
const MOST_BARS = 40;
const FEW_ROWS = 10;
const OVERALL = { stroke: "currentColor", strokeDasharray: "5 3" };

/** The error on each vertex's training rows. Null for a single vertex. */
export function vertexFit(model: ModelData, options: PictureOptions): Element | null {
  const { rmse, rows, vertexRmse } = model.training;
  if (rows.length === 1) return null;
  const canvas = new Canvas(options);
  const values = rows.map((_, t) => vertexRmse[t] ?? null);
  const series: Series = {
    label: "The error at each vertex",
    values,
    title: (t) =>
      `${vertexName(model, t)}\n${values[t] === null ? "" : `RMSE ${formatNumber(values[t])} on `}${counted(rows[t], "row")}`,
  };
  const positions = rows.length > MOST_BARS ? positionsOf(model) : null;
  const few = rows.filter((count) => count > 0 && count < FEW_ROWS).length;
  const colours = amountColours(known(values));
  return canvas.figure([
    canvas.note(`Typical error (RMSE) in ${mention(model.target)}, on the training rows`),
    few > 0 &&
      canvas.note(
        `${countedVertices(few)} ${few > 1 ? "have" : "has"} fewer than ${FEW_ROWS} rows, where this error can be misleadingly small.`,
      ),
    canvas.row([
      positions
        ? colourLegend(canvas, colours)
        : key(canvas, lineSample(OVERALL), `all rows: ${formatNumber(rmse)}`),
      values.includes(null) && key(canvas, dotSample(ABSENT), "no rows"),
    ]),
    positions ? valueMap(canvas, model, positions, series, colours) : bars(canvas, model, series),
  ]);
}

function bars(canvas: Canvas, model: ModelData, { label, values, title }: Series): Element {
  const y = valueAxis([0, largest(values)]);
  const pixels = canvas.width - y.margin - MARGIN_RIGHT;
  const half = pixels / values.length < 4 ? 0.5 : Math.min(0.4, (30 * values.length) / pixels);
  const indices = [...values.keys()];
  const marks = [
    Plot.rect(indices, {
      ...{ x1: (t) => t - half, x2: (t) => t + half, y1: () => 0, y2: (t) => values[t] },
      ...{ fill: "#9a86c4", title },
    }),
    Plot.dot(indices, {
      filter: (t) => values[t] === null,
      x: (t) => t,
      y: 0,
      dy: -6,
      ...ABSENT,
      title,
    }),
    Plot.ruleY([model.training.rmse], OVERALL),
  ];
  return canvas.plot(label, framed(vertexAxis(model, pixels), y, 150, marks));
}
