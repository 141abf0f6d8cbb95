import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { framed, MARGIN_RIGHT, valueAxis, vertexAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { BLUE, coefficientColours, GREY, ORANGE } from "../drawing/colours.js";
import { colourLegend, dotSample, key } from "../drawing/legend.js";
import { ABSENT, valueMap, type Series } from "../drawing/map.js";
import { positionsOf } from "../drawing/positions.js";
import { extent, featuresOf, known, type Feature } from "../effects.js";
import { formatNumber, listed, mention, shorten } from "../text.js";
import { lineOf, vertexName } from "../vertices.js";

const MAIN_FEATURES = 6;

/** The strongest features' coefficients, along the line or on the map or graph. */
export function featurePictures(model: ModelData, options: PictureOptions): Element | null {
  const main = featuresOf(model).slice(0, MAIN_FEATURES);
  if (main.length === 0 || model.vertices.length === 1) return null;
  const canvas = new Canvas(options);
  const panel = canvas.panel(main.length);
  const positions = positionsOf(model);
  const unplaced =
    positions?.points.flatMap((point, t) => (point ? [] : [vertexName(model, t)])) ?? [];
  const panels = main.map((feature) => {
    const series = seriesOf(model, feature);
    const colours = coefficientColours(known(series.values));
    const drawn = positions
      ? [colourLegend(panel, colours), valueMap(panel, model, positions, series, colours)]
      : [alongVertices(panel, model, series)];
    const heading = panel.element("b", [shorten(feature.name, 1.6 * panel.width)]);
    const style = `width:${panel.width}px;max-width:100%;margin-top:8px;break-inside:avoid`;
    return panel.element("div", [heading, ...drawn], style);
  });
  return canvas.figure([
    canvas.note(
      `Change in predicted ${mention(model.target)} for one unit of the feature. Each panel has its own scale.`,
    ),
    main.some(({ effects }) => effects.includes(null)) &&
      canvas.row([key(canvas, dotSample(ABSENT), "not used")]),
    ...canvas.lines(panels),
    unplaced.length > 0 &&
      canvas.footnote(`Not shown, for want of a place: ${listed(unplaced, 6)}.`),
  ]);
}

function seriesOf(model: ModelData, { coefficients }: Feature): Series {
  return {
    label: "The feature's coefficient at each vertex",
    values: coefficients,
    title(t) {
      const value = coefficients[t];
      return `${vertexName(model, t)}\n${value === null ? "not used" : `${formatNumber(value, 4)} per unit`}`;
    },
  };
}

function alongVertices(
  canvas: Canvas,
  model: ModelData,
  { label, values, title }: Series,
): Element {
  const y = valueAxis(extent([0, ...known(values)]));
  const pixels = canvas.width - y.margin - MARGIN_RIGHT;
  const r = Math.max(1, Math.min(3.2, (0.4 * pixels) / values.length));
  const indices = [...values.keys()];
  const x = (t: number): number => t;
  const point = { x, y: (t: number) => values[t] ?? NaN };
  const unused = indices.filter((t) => values[t] === null);
  const marks = [
    Plot.ruleY([0], { strokeOpacity: 0.4 }),
    lineOf(model)
      ? Plot.line(indices, { ...point, stroke: GREY, strokeWidth: 1.2 })
      : Plot.ruleX(indices, { ...point, stroke: GREY }),
    Plot.dot(indices, { ...point, r, fill: (t) => (values[t]! < 0 ? BLUE : ORANGE), title }),
    Plot.dot(unused, { x, y: () => 0, ...ABSENT, r: Math.max(2, r), title }),
  ];
  return canvas.plot(label, framed(vertexAxis(model, pixels), y, 130, marks));
}
