import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { mention, REACH, vertexName, wideningOf, yesWords } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { framed, MARGIN_RIGHT, valueAxis, vertexAxis } from "../drawing/axes.js";
import { Canvas, type Child, type PictureOptions } from "../drawing/canvas.js";
import { errorColours, GREY, PURPLE } from "../drawing/colours.js";
import { colourLegend, dotSample, key, lineSample } from "../drawing/legend.js";
import { ABSENT, valueMap } from "../drawing/map.js";
import { positionsOf, type Positions } from "../drawing/positions.js";
import { extent } from "../effects.js";
import { formatNumber } from "../text.js";

const OBSERVED = { r: 3, fill: PURPLE };
const EXPECTED = { stroke: "currentColor", strokeWidth: 1.5 };
const CHANCE = { stroke: GREY, strokeOpacity: 0.35, strokeWidth: 10 };
/** A map's colours end at twice this many standard deviations. */
const NOTABLE = 2;

/** A vertex's mean target and mean prediction, and the standard deviation of the first by chance. */
interface Tally {
  readonly t: number;
  readonly observed: number;
  readonly expected: number;
  readonly noise: number;
  readonly title: string;
}

function talliesOf(model: ModelData): Tally[] {
  const { rows, mean, expected: all = [], noise } = model.training.residuals ?? {};
  return all.flatMap((expected, t) => {
    if (expected === null) return [];
    // A sum and a difference leave rounding where nothing was observed.
    const observed = Math.max(0, Number((expected + (mean![t] ?? 0)).toFixed(12)));
    const figures = `observed ${formatNumber(observed)}, expected ${formatNumber(expected)}`;
    const title = `${vertexName(model, t)}\n${figures}, on ${counted(rows![t], "row")}`;
    return [{ t, observed, expected, noise: wideningOf(model) * (noise?.[t] ?? 0), title }];
  });
}

/** For a yes-or-no or count target, what each vertex had beside what was predicted. Null if that is not known. */
export function observedAgainstExpected(model: ModelData, options: PictureOptions): Element | null {
  const tallies = talliesOf(model);
  if (tallies.length === 0) return null;
  const canvas = new Canvas(options);
  const positions = positionsOf(model);
  const what = model.outcomes
    ? `The share of rows in which ${yesWords(model)}`
    : `The mean of ${mention(model.target)}`;
  const rows = model.training.residuals!.heldOut ? "held-out" : "the training";
  const allowing = wideningOf(model) > 1 ? ". Chance allows for the overdispersion." : "";
  return canvas.figure([
    canvas.note(`${what}, observed against expected, on ${rows} rows${allowing}`),
    ...(positions ? map(canvas, model, positions, tallies) : along(canvas, model, tallies)),
  ]);
}

/** Pearson's residuals, since a ratio would make the smallest places look the worst. */
function map(canvas: Canvas, model: ModelData, positions: Positions, tallies: Tally[]): Child[] {
  const at = new Map(tallies.map((tally) => [tally.t, tally]));
  const values = model.vertices.map((_, t) => {
    const own = at.get(t);
    return own ? own.noise && (own.observed - own.expected) / own.noise : null;
  });
  const label = "Observed less expected, in standard deviations: chance seldom passes ±2";
  const title = (t: number): string => at.get(t)?.title ?? vertexName(model, t);
  const colours = errorColours(NOTABLE);
  return [
    canvas.element("b", [label]),
    colourLegend(canvas, colours),
    valueMap(canvas, model, positions, { label, values, title }, colours),
    values.includes(null) && canvas.row([key(canvas, dotSample(ABSENT), "no such rows")]),
  ];
}

function along(canvas: Canvas, model: ModelData, tallies: Tally[]): Child[] {
  const most = model.outcomes ? 1 : Infinity;
  const low = ({ expected, noise }: Tally): number => Math.max(0, expected - REACH * noise);
  const high = ({ expected, noise }: Tally): number => Math.min(most, expected + REACH * noise);
  const y = valueAxis(extent(tallies.flatMap((own) => [low(own), high(own), own.observed])));
  const pixels = canvas.width - y.margin - MARGIN_RIGHT;
  const step = pixels / model.vertices.length;
  const half = Math.min(0.4, 9 / step);
  const sides = { x1: ({ t }: Tally) => t - half, x2: ({ t }: Tally) => t + half };
  const marks = [
    Plot.rect(tallies, {
      ...sides,
      y1: low,
      y2: high,
      fill: GREY,
      fillOpacity: 0.35,
      title: "title",
    }),
    Plot.ruleY(tallies, { ...sides, y: "expected", ...EXPECTED }),
    Plot.dot(tallies, {
      ...{ x: "t", y: "observed", ...OBSERVED, title: "title" },
      r: Math.max(1, Math.min(OBSERVED.r, 0.3 * step)),
    }),
  ];
  return [
    canvas.row([
      key(canvas, dotSample(OBSERVED), "observed"),
      key(canvas, lineSample(EXPECTED), "expected"),
      key(canvas, lineSample(CHANCE), "95% range by chance"),
    ]),
    canvas.plot(
      "Observed against expected at each vertex",
      framed(vertexAxis(model, pixels), y, 170, marks),
    ),
  ];
}
