import type { ModelData } from "@slowvary/model";
import { changeUnit, effectsOf, listed, REACH, varies } from "@slowvary/model/core";
import { vertexName, wideningWords, type Effect } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { Canvas, type Child, type PictureOptions } from "../drawing/canvas.js";
import { coefficientColours } from "../drawing/colours.js";
import { colourLegend, dotSample, key } from "../drawing/legend.js";
import { ABSENT, valueMap, type Series } from "../drawing/map.js";
import { positionsOf } from "../drawing/positions.js";
import { alongVertices } from "../drawing/series.js";
import { known } from "../effects.js";
import { shorten } from "../text.js";
import { shapePicture } from "./shape-picture.js";

/** Beyond these, a page grows too long to read or too heavy to open. Every shape is drawn. */
const MAIN_FEATURES = { least: 6, most: 8, marks: 10_000 };

/** The main features' effects along the line or on the map or graph, each beside its shape. */
export function featurePictures(model: ModelData, options: PictureOptions): Element | null {
  const effects = effectsOf(model);
  const { least, most, marks } = MAIN_FEATURES;
  const room = Math.floor(marks / model.vertices.length);
  const main = varies(model) ? Math.max(least, Math.min(model.shapes ? Infinity : most, room)) : 0;
  const shown = model.shapes ? effects : effects.slice(0, main);
  if (shown.length === 0) return null;

  const canvas = new Canvas(options);
  const paired = model.shapes ? shown.slice(0, main) : [];
  const alone = shown.slice(paired.length);
  const panel = canvas.panel(paired.length > 0 ? 2 : Math.max(2, alone.length));
  const box = (heading: Child, content: Child[]): Element =>
    panel.element(
      "div",
      [heading, ...content],
      `width:${panel.width}px;max-width:100%;margin-top:8px;break-inside:avoid`,
    );
  const name = (effect: Effect): Element =>
    panel.element("b", [shorten(effect.name, 3 * panel.width)]);
  const pairs = paired.map((effect) =>
    canvas.lines([
      box(name(effect), shapePicture(panel, model, effect)),
      box(null, overGraph(panel, model, effect)),
    ]),
  );
  const draw = model.shapes ? shapePicture : overGraph;
  const singles = alone.map((effect) => box(name(effect), draw(panel, model, effect)));
  const unplaced = positionsOf(model)?.points.flatMap((point, t) => (point ? [] : [t])) ?? [];
  const hidden = effects.length - shown.length;
  return canvas.figure([
    canvas.note(caption(model)),
    shown.slice(0, main).some(({ coefficients }) => coefficients.includes(null)) &&
      canvas.row([key(canvas, dotSample(ABSENT), "not used")]),
    ...pairs.slice(0, most).flat(),
    pairs.length > most &&
      canvas.folded(counted(pairs.length - most, "weaker feature"), pairs.slice(most).flat()),
    ...canvas.lines(singles),
    hidden > 0 && canvas.footnote(`Not shown: ${counted(hidden, "weaker feature")}.`),
    unplaced.length > 0 &&
      canvas.footnote(
        `Not shown, for want of a place: ${listed(
          unplaced.map((t) => vertexName(model, t)),
          6,
        )}.`,
      ),
  ]);
}

function caption(model: ModelData): string {
  const intervals = positionsOf(model)
    ? "Hover for a 95% interval, given the chosen features."
    : "A band is a 95% interval, given the chosen features.";
  const { title, ratio } = changeUnit(model);
  return [
    `${title}${ratio ? ", on a log scale" : ""}.`,
    model.shapes && "A shape is drawn against an average row, with the share of the rows in grey.",
    model.shapes && varies(model) && "With it is its strength at each vertex.",
    model.standardErrors && varies(model) && intervals,
    model.standardErrors && varies(model) && wideningWords(model),
    "Each panel has its own scale.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** The change that the effect's words name, at each vertex. */
function overGraph(canvas: Canvas, model: ModelData, effect: Effect): Child[] {
  const { coefficients, errors, contrast } = effect;
  const unit = changeUnit(model);
  const { of, say } = unit;
  const changes = coefficients.map((value) => value && value * contrast.span);
  const ends = changes.map((change, t) => {
    const error = errors?.[t] ?? null;
    const reach = REACH * Math.abs((error ?? 0) * contrast.span);
    return change === null || error === null ? null : ([change - reach, change + reach] as const);
  });
  const interval = (t: number): string =>
    ends[t] ? ` (${say(ends[t][0])} to ${say(ends[t][1])})` : "";
  const series: Series = {
    label: "The feature's effect at each vertex",
    values: changes.map((change) => change && of(change)),
    title: (t) =>
      `${vertexName(model, t)}\n${changes[t] === null ? "not used" : say(changes[t]) + interval(t)}`,
  };
  const note = canvas.element("div", [contrast.words], "opacity:0.8");
  const positions = positionsOf(model);
  if (!positions) {
    const band = errors && ends.map((pair) => pair && ([of(pair[0]), of(pair[1])] as const));
    return [note, alongVertices(canvas, model, series, { band, unit })];
  }
  const colours = coefficientColours(known(series.values));
  return [
    note,
    colourLegend(canvas, colours, unit),
    valueMap(canvas, model, positions, series, colours),
  ];
}
