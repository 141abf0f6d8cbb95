import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { mention, REACH, yesWords } from "@slowvary/model/core";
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

type Bin = NonNullable<ModelData["training"]["residuals"]>["bins"][number];

/** Single rows are all 0 or 1, so the bar is Wilson's 95% interval of the share. */
function withShareInterval(bin: Bin): Bin {
  const { rows, actual } = bin;
  const pull = REACH ** 2 / rows;
  const reach = Math.sqrt(pull * actual * (1 - actual) + pull ** 2 / 4);
  const end = (sign: number): number => (actual + pull / 2 + sign * reach) / (1 + pull);
  return { ...bin, low: Math.max(0, end(-1)), high: Math.min(1, end(1)) };
}

function wordsOf(model: ModelData): Record<"title" | "across" | "dot" | "bar" | "within", string> {
  if (!model.outcomes) {
    const title = `Actual ${mention(model.target)} against predicted`;
    return { title, across: "predicted", dot: "mean", bar: "8 rows in 10", within: "mostly" };
  }
  return {
    title: `Calibration: how often ${yesWords(model)}, against the predicted chance`,
    ...{ across: "predicted chance", dot: "actual share", bar: "95% interval", within: "likely" },
  };
}

/** The targets of rows with like predictions. Null if the model has no such bins. */
export function actualAgainstPredicted(model: ModelData, options: PictureOptions): Element | null {
  const { bins: saved = [], heldOut } = model.training.residuals ?? {};
  const bins = model.outcomes ? saved.map(withShareInterval) : saved;
  const words = wordsOf(model);
  if (new Set(bins.map(({ predicted }) => predicted)).size < 2) return null;
  const canvas = new Canvas(options);
  const range = extent(bins.flatMap((bin) => [bin.predicted, bin.actual, bin.low, bin.high]));
  const y = valueAxis(range, 5);
  const x = numberAxis(range, canvas.width - y.margin, words.across);
  const title = ({ rows, predicted, actual, low, high }: Bin): string =>
    `${counted(rows, "row")}, predicted ${formatNumber(predicted)}\n` +
    `actual ${formatNumber(actual)}, ${words.within} ${formatNumber(low)} to ${formatNumber(high)}`;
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
    canvas.note(`${words.title}, for ${rows} in ${bins.length} groups`),
    canvas.row([
      key(canvas, dotSample(MEAN), words.dot),
      key(canvas, lineSample(SPREAD), words.bar),
      key(canvas, lineSample(PERFECT), "as predicted"),
    ]),
    canvas.plot("Actual against predicted", framed(x, y, 240, marks)),
  ]);
}
