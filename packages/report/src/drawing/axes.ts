import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { vertexNoun } from "@slowvary/model/core";
import { distinguishing, shorten, widest } from "../text.js";

/** An axis, with its scale and the room that it needs beside the frame. */
export interface Axis {
  readonly scale: Plot.ScaleOptions;
  readonly margin: number;
  readonly marks: Plot.Markish[];
  /** Of a horizontal axis: how far its last label reaches beyond the frame. */
  readonly overhang?: number;
}

/** Room for half of the last label. */
export const MARGIN_RIGHT = 14;

const STRIDES = [1, 2, 3, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000];

/** Vertex t is at x = t. Short labels lie flat and long ones stand up; either is thinned to fit. */
export function vertexAxis(model: ModelData, pixels: number): Axis {
  const { vertices } = model;
  const step = pixels / vertices.length;
  const labels = vertices.map((label) => shorten(label, Math.max(step - 8, 110)));
  const longest = widest(labels);
  const flat = longest + 6 <= step || longest <= 2 * MARGIN_RIGHT + 2;
  const room = flat ? longest + 5 : 12;
  const stride = STRIDES.find((n) => n * step >= room) ?? vertices.length;
  const ticks = [...vertices.keys()].filter((t) => t % stride === 0);
  const margin = flat ? 38 : Math.ceil(longest) + 26;
  const upright = { rotate: -90, textAnchor: "end", dy: 7 } as const;
  const text = (t: number): string => labels[t];
  return {
    scale: { domain: [-0.5, vertices.length - 0.5], axis: null },
    margin,
    marks: [
      Plot.axisX(ticks, { tickSize: 3, text: null, label: null }),
      Plot.text(ticks, {
        ...{ x: (t) => t, text, frameAnchor: "bottom", lineAnchor: "middle" },
        ...(flat ? { dy: 13 } : upright),
      }),
      axisTitle(vertexNoun(model), margin),
    ],
  };
}

function axisTitle(title: string, margin: number): Plot.Markish {
  return Plot.text([title], { frameAnchor: "bottom", dy: margin - 4, fillOpacity: 0.75 });
}

/** Round numbers that cover the range, about so many. */
export function roundTicks([low, high]: readonly [number, number], count: number): number[] {
  const span = Math.max(high - low, 1e-7 * Math.abs(high)) || 1;
  const unit = 10 ** Math.floor(Math.log10(span / count));
  const step = unit * [1, 2, 5, 10].find((n) => n * unit >= (0.7 * span) / count)!;
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

/** A vertical axis of numbers, with grid lines. */
export function valueAxis(range: readonly [number, number], count = 4): Axis {
  const ticks = roundTicks(range, count);
  return gridAxis(ticks, distinguishing(ticks));
}

export function gridAxis(ticks: number[], tickFormat: (tick: number) => string): Axis {
  return {
    scale: { domain: [ticks[0], ticks.at(-1)], axis: null },
    margin: Math.ceil(widest(ticks.map(tickFormat))) + 10,
    marks: [
      Plot.gridY(ticks),
      Plot.axisY(ticks, { tickSize: 0, tickPadding: 6, tickFormat, label: null }),
    ],
  };
}

/** A horizontal axis of numbers, which its labels show multiplied by `factor`. */
export function numberAxis(
  range: readonly [number, number],
  pixels: number,
  title: string,
  factor = 1,
): Axis {
  const ticks = roundTicks(range, Math.max(2, pixels / 110));
  const format = distinguishing(ticks.map((tick) => factor * tick));
  const tickFormat = (tick: number): string => format(factor * tick);
  return tickedAxis([ticks[0], ticks.at(-1)!], ticks, tickFormat, title);
}

export function tickedAxis(
  domain: readonly [number, number],
  ticks: number[],
  tickFormat: (tick: number) => string,
  title: string,
): Axis {
  return {
    scale: { domain, ticks, axis: null },
    margin: 40,
    overhang: Math.ceil(widest([tickFormat(ticks.at(-1)!)]) / 2),
    marks: [Plot.axisX(ticks, { tickSize: 4, tickFormat, label: null }), axisTitle(title, 40)],
  };
}

/** Row k is at y = k, from the top. A name that is cut short is whole on hover. */
export function nameAxis(names: readonly string[], width: number, all = names): Axis {
  const room = Math.min(0.4 * width, 280);
  const short = (name: string): string => shorten(name, room);
  return {
    scale: { domain: [names.length - 0.5, -0.5], axis: null },
    margin: Math.ceil(widest(all.map(short))) + 10,
    marks: [
      Plot.text(names, {
        ...{ y: (_, k) => k, text: short, title: (name) => shorten(name, 2000) },
        ...{ frameAnchor: "left", textAnchor: "end", dx: -6 },
      }),
    ],
  };
}

/** A plot's options for a frame of this height between two axes. */
export function framed(x: Axis, y: Axis, height: number, marks: Plot.Markish[]): Plot.PlotOptions {
  return {
    height: height + 8 + x.margin,
    ...{ marginTop: 8, marginBottom: x.margin, marginLeft: y.margin },
    marginRight: Math.max(MARGIN_RIGHT, x.overhang ?? 0),
    x: { type: "linear", ...x.scale },
    y: { type: "linear", ...y.scale },
    color: { type: "identity" },
    marks: [...y.marks, ...x.marks, ...marks],
  };
}

/** Nearly equal blocks of rows, each short enough for a printed page. */
export function pagesOf<Row>(rows: readonly Row[]): Row[][] {
  const count = Math.ceil(rows.length / 32);
  const size = Math.ceil(rows.length / count);
  return Array.from({ length: count }, (_, k) => rows.slice(k * size, (k + 1) * size));
}
