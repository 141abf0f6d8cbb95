import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { changeUnit, mention, type ChangeUnit, type Effect } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import type { Curve, Scores, Shape } from "@slowvary/statistics";
import { framed, nameAxis } from "../drawing/axes.js";
import type { Canvas, Child } from "../drawing/canvas.js";
import { BLUE, GREY, ORANGE, PURPLE } from "../drawing/colours.js";
import { dateAxis, rangeAxis } from "../drawing/column-axes.js";
import { key, lineSample } from "../drawing/legend.js";
import { effectAxis, effectAxisAcross } from "../drawing/ratios.js";
import { extent, largest } from "../effects.js";
import { formatNumber, shorten } from "../text.js";

const MOST_LEVELS = 24;
const HEIGHT = 130;
const STRIP = 24;
const SPREAD = { fill: GREY, fillOpacity: 0.45 };
const EMPTY = { stroke: "currentColor", strokeDasharray: "2 3" };
/** The rounding of the rows' shares can leave this much over, where no cell was empty. */
const ROUNDED_SHARE = 0.005;
/** A straight piece bends once it is shown in percent. */
const STEPS = 8;

/** A shape's y as the change from an average row, at the typical strength. */
interface Scaled {
  readonly unit: ChangeUnit;
  of(y: number): number;
  say(y: number): string;
  /** Where an empty cell is drawn: at one place, or at none. */
  readonly empty: readonly number[];
}

/** A feature's shape in its column's own units, with the rows' spread and the value of its empty cells. */
export function shapePicture(canvas: Canvas, model: ModelData, effect: Effect): Child[] {
  const { index, typical, contrast, column } = effect;
  const shape = model.shapes?.[index];
  if (!shape) return [];
  const unit = changeUnit(model);
  const centre = model.training.means?.[index] ?? 0;
  const change = (y: number): number => {
    const sum = typical * (y - centre);
    return Math.abs(sum) < 1e-6 * effect.importance ? 0 : sum;
  };
  const scaled: Scaled = {
    unit,
    of: (y) => unit.of(change(y)),
    say: (y) => unit.say(change(y)),
    empty: emptyMatters(shape) ? [unit.of(change(shape.missing))] : [],
  };
  const drawn =
    "levels" in shape
      ? levels(canvas, shape, scaled, column.part !== undefined)
      : contrast.kind === "yes-or-no"
        ? levels(canvas, noAndYes(shape, model.training.means?.[index]), scaled, true)
        : [curve(canvas, shape, scaled, effect)];
  if (scaled.empty.length === 0) return drawn;
  const empty = key(canvas, lineSample(EMPTY), `an empty cell: ${scaled.say(shape.missing)}`);
  return [...drawn, canvas.row([empty])];
}

/** Whether training had a visible share of empty cells, or a few whose value is beyond all others. */
function emptyMatters({ y, missing, shares }: Shape): boolean {
  const [low, high] = extent(y);
  const filled = shares?.reduce((a, b) => a + b, 0) ?? 0;
  return filled < 1 - ROUNDED_SHARE || missing < low || missing > high;
}

function noAndYes({ y, missing, shares }: Curve, mean: number | undefined): Scores {
  const yes = shares?.at(-1) ?? mean;
  const known = yes === undefined ? undefined : [shares?.[0] ?? 1 - yes, yes];
  return { levels: ["no", "yes"], y: [y[0], y.at(-1)!], missing, shares: known };
}

function curve(canvas: Canvas, shape: Curve, scaled: Scaled, { name, column }: Effect): Element {
  const { x, y, shares = [] } = shape;
  const points = x.flatMap((from, k) =>
    Array.from({ length: k + 1 < x.length ? STEPS : 1 }, (_, step) => {
      const [next, share] = [Math.min(k + 1, x.length - 1), step / STEPS];
      return [from + share * (x[next] - from), scaled.of(y[k] + share * (y[next] - y[k]))];
    }),
  );
  const range = [x[0], x.at(-1)!] as const;
  const up = effectAxis(scaled.unit, extent([0, ...scaled.empty, ...y.map(scaled.of)]));
  const pixels = canvas.width - up.margin - 30;
  const title = shorten(name, pixels);
  const across = (column.kind === "date" ? dateAxis : rangeAxis)(range, pixels, title);
  // The spread stands in a strip below the lowest grid line.
  const [bottom, top] = up.scale.domain as number[];
  const pixel = (top - bottom) / HEIGHT;
  const floor = bottom - (shares.length > 0 ? STRIP + 4 : 0) * pixel;
  const edge = (k: number): number => range[0] + (k / shares.length) * (range[1] - range[0]);
  const tallest = largest(shares) || 1;
  const marks = [
    Plot.rect(
      [...shares.keys()].filter((k) => shares[k] > 0),
      {
        ...{ x1: edge, x2: (k) => edge(k + 1), y1: () => floor },
        y2: (k) => floor + Math.max(1, (STRIP * shares[k]) / tallest) * pixel,
        title: (k) => `${formatNumber(100 * shares[k], 2)}% of the rows`,
        ...SPREAD,
      },
    ),
    Plot.ruleY(scaled.empty, EMPTY),
    Plot.line(points, { stroke: PURPLE, strokeWidth: 2.2 }),
  ];
  const stretched = { ...up, scale: { ...up.scale, domain: [floor, top] } };
  return canvas.plot(
    `The shape of ${mention(name)}`,
    framed(across, stretched, (top - floor) / pixel, marks),
  );
}

/** A row for each of the commonest levels: in their own order, or else the highest first. */
function levels(canvas: Canvas, shape: Scores, scaled: Scaled, inOrder: boolean): Child[] {
  const { y, shares } = shape;
  const value = (k: number): number => scaled.of(y[k]);
  const shown = [...y.keys()]
    .sort((a, b) => (shares ? shares[b] - shares[a] : Math.abs(y[b]) - Math.abs(y[a])))
    .slice(0, MOST_LEVELS)
    .sort((a, b) => (inOrder ? a - b : value(b) - value(a)));
  const names = nameAxis(
    shown.map((k) => shape.levels[k]),
    1.2 * canvas.width,
  );
  const room = shares ? 44 : 14;
  const range = extent([0, ...scaled.empty, ...shown.map(value)]);
  const across = effectAxisAcross(scaled.unit, range, canvas.width - names.margin - room);
  const row = (_: number, place: number): number => place;
  const percent = (k: number): string =>
    shares![k] < 0.01 ? "<1%" : `${Math.round(100 * shares![k])}%`;
  const marks = [
    Plot.gridX(across.scale.ticks as number[]),
    Plot.ruleY(shown, {
      ...{ y: row, x1: 0, x2: value, strokeWidth: 10 },
      stroke: (k) => (value(k) < 0 ? BLUE : ORANGE),
      title: (k) => `${shorten(shape.levels[k], 600)}\n${scaled.say(y[k])}`,
    }),
    Plot.ruleX(scaled.empty, EMPTY),
    shares &&
      Plot.text(shown, {
        ...{ y: row, text: percent, frameAnchor: "right", textAnchor: "end" },
        ...{ dx: room - 2, fillOpacity: 0.6 },
      }),
  ];
  const axis = { ...across, margin: 24, overhang: Math.max(room, across.overhang ?? 0) };
  const hidden = y.length - shown.length;
  return [
    canvas.plot("The score of each level", framed(axis, names, 17 * shown.length, marks)),
    hidden > 0 && canvas.footnote(`Not shown: ${counted(hidden, "rarer level")}.`),
  ];
}
