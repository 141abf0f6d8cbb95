import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { countedVertices, hasDeviance, mention, vertexName } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { framed, MARGIN_RIGHT, valueAxis, vertexAxis } from "../drawing/axes.js";
import { Canvas, type Child, type PictureOptions } from "../drawing/canvas.js";
import { amountColours, BLUE, errorColours, ORANGE, type Colours } from "../drawing/colours.js";
import { colourLegend, dotSample, key, lineSample } from "../drawing/legend.js";
import { ABSENT, valueMap, type Series } from "../drawing/map.js";
import { positionsOf, type Positions } from "../drawing/positions.js";
import { extent, known } from "../effects.js";
import { formatNumber } from "../text.js";
import { observedAgainstExpected } from "./observed-against-expected.js";

const FEW_ROWS = 10;
/** As a share of the typical error. */
const NO_BIAS = 0.03;
const BAR = "#b9abd8";
const OVERALL = { stroke: "currentColor", strokeDasharray: "5 3" };

/** Each vertex's residuals, as far as the model knows them. */
interface Errors {
  readonly heldOut: boolean;
  readonly overall: number;
  readonly rows: readonly number[];
  readonly rmse: readonly (number | null)[];
  readonly mean?: readonly (number | null)[];
  title(t: number): string;
}

function errorsOf(model: ModelData): Errors {
  const { training, validation } = model;
  const { heldOut, rows, rmse, mean } = training.residuals ?? {
    ...{ heldOut: false, rows: training.rows, mean: undefined },
    rmse: training.rows.map((_, t) => training.vertexRmse[t] ?? null),
  };
  const overall = (heldOut && validation ? validation : training).rmse;
  // Free intercepts leave next to no mean residual.
  const shown = mean?.some((value) => Math.abs(value ?? 0) > NO_BIAS * overall) ? mean : undefined;
  const title = (t: number): string => {
    const bias = shown?.[t] ? `mean ${formatNumber(shown[t])}, ` : "";
    const size = rmse[t] === null ? "" : `${bias}RMSE ${formatNumber(rmse[t])} on `;
    return `${vertexName(model, t)}\n${size}${counted(rows[t], "row")}`;
  };
  return { heldOut, overall, rows, rmse, mean: shown, title };
}

/** The size and the mean of each vertex's residuals. Null for a single vertex. */
export function vertexFit(model: ModelData, options: PictureOptions): Element | null {
  if (model.vertices.length === 1) return null;
  if (hasDeviance(model)) return observedAgainstExpected(model, options);
  const canvas = new Canvas(options);
  const errors = errorsOf(model);
  const { heldOut, rows, rmse } = errors;
  const positions = positionsOf(model);
  const few = heldOut ? 0 : rows.filter((count) => count > 0 && count < FEW_ROWS).length;
  const absent = rmse.includes(null) && key(canvas, dotSample(ABSENT), "no such rows");
  return canvas.figure([
    canvas.note(
      `Residuals (actual ${mention(model.target)} less predicted), on ${heldOut ? "held-out" : "the training"} rows`,
    ),
    few > 0 &&
      canvas.note(
        `${countedVertices(few)} ${few > 1 ? "have" : "has"} fewer than ${FEW_ROWS} rows, where they can be misleadingly small.`,
      ),
    ...(positions
      ? [...maps(canvas, model, positions, errors), absent && canvas.row([absent])]
      : bars(canvas, model, errors, absent)),
  ]);
}

function maps(canvas: Canvas, model: ModelData, positions: Positions, errors: Errors): Child[] {
  const { rows, rmse, mean, overall, title } = errors;
  const layers: [string, Series["values"], Colours][] = [];
  if (mean) layers.push(["Mean: above 0, it predicts too little", mean, errorColours(overall)]);
  // The size of one residual is already in its mean.
  if (!mean || rows.some((count) => count > 1))
    layers.push(["Typical size (RMSE)", rmse, amountColours(known(rmse))]);
  const panel = canvas.panel(layers.length);
  return canvas.lines(
    layers.map(([label, values, colours]) =>
      panel.element(
        "div",
        [
          panel.element("b", [label]),
          colourLegend(panel, colours),
          valueMap(panel, model, positions, { label, values, title }, colours),
        ],
        `width:${panel.width}px;max-width:100%`,
      ),
    ),
  );
}

function bars(canvas: Canvas, model: ModelData, errors: Errors, absent: Child): Child[] {
  const { rmse, mean, overall, title } = errors;
  const y = valueAxis(extent([0, ...known(rmse), ...known(mean ?? [])]));
  const pixels = canvas.width - y.margin - MARGIN_RIGHT;
  const half = pixels / rmse.length < 4 ? 0.5 : Math.min(0.4, (30 * rmse.length) / pixels);
  const indices = [...rmse.keys()];
  const x = (t: number): number => t;
  const marks = [
    Plot.rect(indices, {
      ...{ x1: (t) => t - half, x2: (t) => t + half, y1: () => 0, y2: (t) => rmse[t] },
      ...{ fill: BAR, title },
    }),
    Plot.dot(indices, { filter: (t) => rmse[t] === null, x, y: 0, dy: -6, ...ABSENT, title }),
    Plot.ruleY([overall], OVERALL),
    mean &&
      Plot.dot(indices, {
        ...{ x, y: (t) => mean[t], r: Math.max(1, Math.min(3, (0.4 * pixels) / rmse.length)) },
        fill: (t) => (mean[t]! < 0 ? BLUE : ORANGE),
      }),
  ];
  return [
    canvas.row([
      key(canvas, lineSample({ stroke: BAR, strokeWidth: 10 }), "typical size (RMSE)"),
      key(canvas, lineSample(OVERALL), `over all rows: ${formatNumber(overall)}`),
      mean && key(canvas, dotSample({ r: 3, fill: ORANGE }), "mean"),
      absent,
    ]),
    canvas.plot("The error at each vertex", framed(vertexAxis(model, pixels), y, 150, marks)),
  ];
}
