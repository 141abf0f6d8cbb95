import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { lineOf, type ChangeUnit } from "@slowvary/model/core";
import { extent, known } from "../effects.js";
import { framed, MARGIN_RIGHT, vertexAxis } from "./axes.js";
import type { Canvas } from "./canvas.js";
import { BLUE, GREY, ORANGE, PURPLE } from "./colours.js";
import { ABSENT, type Series } from "./map.js";
import { effectAxis } from "./ratios.js";

export const BAND = { fill: GREY, fillOpacity: 0.25 };

export interface Along {
  /** Each vertex's interval, or null. */
  readonly band?: readonly (readonly [number, number] | null)[];
  /** Whether the values are levels, for which neither 0 nor the sign means anything. */
  readonly isLevel?: boolean;
  /** If they are effects. */
  readonly unit?: ChangeUnit;
  /** What the axis reaches at least. */
  readonly reach?: readonly number[];
}

/** One value a vertex, along an axis. */
export function alongVertices(
  canvas: Canvas,
  model: ModelData,
  { label, values, title }: Series,
  { band, unit, isLevel = false, reach = isLevel ? [] : [0] }: Along = {},
): Element {
  const y = effectAxis(unit, extent([...reach, ...known(values), ...known(band?.flat() ?? [])]));
  const pixels = canvas.width - y.margin - MARGIN_RIGHT;
  const r = Math.max(1, Math.min(3.2, (0.4 * pixels) / values.length));
  const indices = [...values.keys()];
  const x = (t: number): number => t;
  const point = { x, y: (t: number) => values[t] ?? NaN };
  const ends = {
    x,
    y1: (t: number) => band?.[t]?.[0] ?? NaN,
    y2: (t: number) => band?.[t]?.[1] ?? NaN,
  };
  const isLine = lineOf(model) !== undefined;
  // An area needs a neighbour to reach to.
  const lone = indices.filter((t) => band?.[t] && !(isLine && (band[t - 1] || band[t + 1])));
  const unused = indices.filter((t) => values[t] === null);
  const fill = (t: number): string => (isLevel ? PURPLE : values[t]! < 0 ? BLUE : ORANGE);
  const marks = [
    band && isLine ? Plot.areaY(indices, { ...ends, ...BAND }) : null,
    Plot.ruleX(lone, { ...ends, stroke: GREY, strokeOpacity: 0.35, strokeWidth: 2 * r }),
    isLevel ? null : Plot.ruleY([0], { strokeOpacity: 0.4 }),
    isLine ? Plot.line(indices, { ...point, stroke: GREY, strokeWidth: 1.2 }) : null,
    isLine || isLevel || band ? null : Plot.ruleX(indices, { ...point, stroke: GREY }),
    Plot.dot(indices, { ...point, r, fill, title }),
    Plot.dot(unused, { x, y: () => 0, ...ABSENT, r: Math.max(2, r), title }),
  ];
  return canvas.plot(label, framed(vertexAxis(model, pixels), y, 130, marks));
}
