import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { mention } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { framed, numberAxis, valueAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { GREY, PURPLE } from "../drawing/colours.js";
import { dotSample, key, lineSample } from "../drawing/legend.js";
import { extent } from "../effects.js";
import { formatNumber } from "../text.js";

const MEAN = { r: 3.2, fill: PURPLE };
const SPREAD = { stroke: GREY, strokeOpacity: 0.45, strokeWidth: 5 };
const PERFECT = { stroke: "currentColor", strokeDasharray: "5 3" };

/** The targets of rows with like predictions. Null if the model has no such bins. */
export function actualAgainstPredicted(model: ModelData, options: PictureOptions): Element | null {
  const { bins = [], heldOut } = model.training.residuals ?? {};
  if (new Set(bins.map(({ predicted }) => predicted)).size < 2) return null;
  const canvas = new Canvas(options);
  const range = extent(bins.flatMap((bin) => [bin.predicted, bin.actual, bin.low, bin.high]));
  const y = valueAxis(range, 5);
  const x = numberAxis(range, canvas.width - y.margin, "predicted");
  const title = ({ rows, predicted, actual, low, high }: (typeof bins)[number]): string =>
    `${counted(rows, "row")}, predicted ${formatNumber(predicted)}\n` +
    `actual ${formatNumber(actual)}, mostly ${formatNumber(low)} to ${formatNumber(high)}`;
  const marks = [
    Plot.ruleX(bins, { x: "predicted", y1: "low", y2: "high", ...SPREAD, title }),
    Plot.line(range, { x: (value) => value, y: (value) => value, ...PERFECT, strokeWidth: 1 }),
    Plot.dot(bins, { x: "predicted", y: "actual", ...MEAN, title }),
  ];
  const rows = counted(
    bins.reduce((sum, bin) => sum + bin.rows, 0),
    heldOut ? "held-out row" : "training row",
  );
  return canvas.figure([
    canvas.note(
      `Actual ${mention(model.target)} against predicted, for ${rows} in ${bins.length} groups`,
    ),
    canvas.row([
      key(canvas, dotSample(MEAN), "mean"),
      key(canvas, lineSample(SPREAD), "8 rows in 10"),
      key(canvas, lineSample(PERFECT), "as predicted"),
    ]),
    canvas.plot("Actual against predicted", framed(x, y, 240, marks)),
  ]);
}
