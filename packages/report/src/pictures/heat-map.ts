import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { changeUnit, vertexName } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { framed, MARGIN_RIGHT, nameAxis, pagesOf, vertexAxis } from "../drawing/axes.js";
import { Canvas, type PictureOptions } from "../drawing/canvas.js";
import { effectColours, GREY, type Colours } from "../drawing/colours.js";
import { colourLegend, key, lineSample } from "../drawing/legend.js";
import { featuresOf, known, largest, type Feature } from "../effects.js";
import { formatNumber, shorten } from "../text.js";

export interface HeatMapOptions extends PictureOptions {
  /** The rows, by name. Default: the features in use, the most important first. */
  readonly features?: readonly string[];
  /** The effect at the ends of the colour scale. Default: the largest of the first rows. */
  readonly limit?: number;
}

/** Of a feature that the model does not use, only the name is known. */
type Row = Pick<Feature, "name" | "effects"> & Partial<Feature>;

/** Beyond these, a page grows too long to read or too heavy to open. */
const MOST_ROWS = 120;
const MOST_CELLS = 32_000;
/** These set the colours, since a rare "yes" can have a huge effect and matter little. */
const SCALED_ROWS = 8;
const WIDEST_CELL = 90;
const NUMBERED_CELL = 80;
const UNUSED = { stroke: GREY, strokeDasharray: "1 3" };

/** The rows and colour scale with which heat maps of several models can be compared. */
export function sharedScale(models: readonly ModelData[]): { features: string[]; limit: number } {
  const all = models.flatMap(featuresOf).sort((a, b) => b.importance - a.importance);
  return {
    features: [...new Set(all.map(({ name }) => name))],
    limit: largest(all.map(({ effects }) => largest(effects))),
  };
}

/** Each feature's standardised effect at each vertex. */
export function heatMap(model: ModelData, options: HeatMapOptions): Element | null {
  const canvas = new Canvas(options);
  const used = featuresOf(model);
  const all: readonly Row[] =
    options.features?.map(
      (name) => used.find((feature) => feature.name === name) ?? { name, effects: [] },
    ) ?? used;
  if (all.length === 0) return null;
  const rows = all.slice(0, Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / model.vertices.length)));
  const sizes = rows.map((row) => largest(row.effects));
  const colours = effectColours(options.limit ?? largest(sizes.slice(0, SCALED_ROWS)));
  const beyond = largest(sizes) > 1.001 * colours.at(1);
  const names = rows.map(({ name }) => name);
  const gaps = rows.some(({ effects }) => known(effects).length < model.vertices.length);
  const hidden = all.length - rows.length;
  return canvas.figure([
    canvas.note(caption(model, rows)),
    canvas.row([
      colourLegend(canvas, colours, changeUnit(model)),
      gaps && key(canvas, lineSample(UNUSED), "not used"),
    ]),
    ...pagesOf(rows).map((page) => block(canvas, model, page, names, colours)),
    beyond &&
      canvas.footnote("Some effects of the lower features lie beyond the ends of the scale."),
    hidden > 0 && canvas.footnote(`Not shown: ${counted(hidden, "weaker feature")}.`),
  ]);
}

function caption(model: ModelData, rows: readonly Row[]): string {
  const contrasts = rows.flatMap(({ contrast }) => contrast ?? []);
  const switches = contrasts.filter(({ kind }) => kind === "yes-or-no").length;
  const steps = [
    (switches === 0 || switches < contrasts.length) && "for a rise of one standard deviation",
    switches > 0 && "from no to yes",
  ];
  const sizes = contrasts.some(({ isDirected }) => !isDirected)
    ? ". Levels, and curves that turn, are orange as their shape is drawn, and blue if reversed"
    : "";
  return `${changeUnit(model).title}, ${steps.filter(Boolean).join(", or ")}${sizes}`;
}

function block(
  canvas: Canvas,
  model: ModelData,
  rows: readonly Row[],
  allNames: readonly string[],
  colours: Colours,
): Element {
  const T = model.vertices.length;
  const names = rows.map(({ name }) => name);
  const y = nameAxis(names, canvas.width, allNames);
  const pixels = Math.min(canvas.width - y.margin - MARGIN_RIGHT, T * WIDEST_CELL);
  const x = T > 1 ? vertexAxis(model, pixels) : { scale: SINGLE, margin: 4, marks: [] };
  const places = model.vertices.map((_, t) => (T > 1 ? ` at ${vertexName(model, t)}` : ""));
  const { say, ratio } = changeUnit(model);
  const write = ratio ? say : formatNumber;
  const cells = rows.flatMap(({ name, coefficients, contrast, effects }, k) => {
    const short = shorten(name);
    return effects.flatMap((effect, t) => {
      if (effect === null) return [];
      const own = `${say(coefficients![t]! * contrast!.span, 4)} ${contrast!.words}`;
      const standard =
        contrast!.kind === "yes-or-no" ? "" : `\n${write(effect)} per standard deviation`;
      const title = `${short}${places[t]}\n${own}${standard}`;
      return [{ t, k, effect, title }];
    });
  });
  const gap = pixels / T >= 8 ? 0.5 : 0;
  const marks = [
    Plot.ruleY([...rows.keys()], { ...UNUSED, insetLeft: 2, insetRight: 2 }),
    Plot.rect(cells, {
      ...{ x1: ({ t }) => t - 0.5, x2: ({ t }) => t + 0.5 },
      ...{ y1: ({ k }) => k - 0.5, y2: ({ k }) => k + 0.5 },
      ...{ insetLeft: gap, insetRight: gap, insetTop: 1, insetBottom: 1 },
      fill: ({ effect }) => colours.of(effect),
      title: "title",
      shapeRendering: "crispEdges",
    }),
    // Where there is room, paper gets the numbers too.
    pixels / T >= NUMBERED_CELL
      ? Plot.text(cells, {
          ...{ x: "t", y: "k", text: ({ effect }) => write(effect, ratio ? 3 : 2) },
          fill: ({ effect }) => (Math.abs(effect) > 0.4 * colours.at(1) ? "white" : "black"),
          ...{ fontSize: 11, pointerEvents: "none" },
        })
      : null,
  ];
  return canvas.plot("Heat map of each feature's effect at each vertex", {
    ...framed(x, y, rows.length * (allNames.length > 16 ? 17 : 24), marks),
    width: y.margin + pixels + MARGIN_RIGHT,
  });
}

const SINGLE = { domain: [-0.5, 0.5], axis: null };
