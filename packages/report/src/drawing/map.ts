import * as Plot from "@observablehq/plot";
import type { ModelData } from "@slowvary/model";
import { forceCollide, forceSimulation } from "d3-force";
import { extent } from "../effects.js";
import type { Canvas } from "./canvas.js";
import { GREY, type Colours } from "./colours.js";
import { labelMark } from "./labels.js";
import type { Point, Positions, Sheet } from "./positions.js";

/** A vertex without a value. */
export const ABSENT = { symbol: "times", r: 3, stroke: GREY, strokeWidth: 1.3 } as const;

/** More edges than this hide the vertices. */
const MOST_EDGES = 4000;
/** With more dots, crowding is part of the picture. */
const MOST_NUDGED = 200;

/** Fits the positions into a width, with the same scale on both axes. */
export function sheetOf(positions: Positions, width: number): Sheet {
  const { points, outlines } = positions;
  const all = [...points.filter((point) => point !== null), ...(outlines?.flat(2) ?? [])];
  const [[left, right], [bottom, top]] = [0, 1].map((k) => extent(all.map((point) => point[k])));
  const margin = outlines ? 4 : 24;
  const fitting = Math.min(
    (width - 2 * margin) / (right - left),
    (Math.min(width, 460) - 2 * margin) / (top - bottom),
  );
  const scale = Number.isFinite(fitting) ? fitting : 0;
  const height = Math.ceil(scale * (top - bottom)) + 2 * margin;
  const place = ([x, y]: Point): Point => [
    Math.round(10 * (width / 2 + scale * (x - (left + right) / 2))) / 10,
    Math.round(10 * (margin + scale * (top - y))) / 10,
  ];
  const radius = Math.max(2, Math.min(8, 0.2 * Math.sqrt((width * height) / points.length)));
  const placed = points.map((point) => point && place(point));
  return {
    ...{ kind: positions.kind, width, height, radius },
    points: outlines || points.length > MOST_NUDGED ? placed : nudged(placed, radius),
    outlines: outlines?.map((rings) => rings.map((ring) => ring.map(place))),
  };
}

/** Dots that would hide each other move just far enough apart. */
function nudged(points: readonly (Point | null)[], radius: number): (Point | null)[] {
  const nodes = points.map((point) => point && { x: point[0], y: point[1] });
  forceSimulation(nodes.filter((node) => node !== null))
    .force("apart", forceCollide(0.9 * radius))
    .stop()
    .tick(20);
  return nodes.map((node) => node && [Math.round(10 * node.x) / 10, Math.round(10 * node.y) / 10]);
}

/** The channels that put vertex indices at their points. */
function at({ points }: Sheet): Record<"x" | "y", (t: number) => number | undefined> {
  return { x: (t) => points[t]?.[0], y: (t) => points[t]?.[1] };
}

export function edgeMark<Row extends readonly number[]>(
  sheet: Sheet,
  edges: readonly Row[],
  options: Plot.LinkOptions,
): Plot.Markish {
  const { x, y } = at(sheet);
  return Plot.link(edges.slice(0, MOST_EDGES), {
    ...{ x1: ([s]) => x(s), y1: ([s]) => y(s), x2: ([, t]) => x(t), y2: ([, t]) => y(t) },
    ...options,
  });
}

/** The polygons, or else the edges, and over them a dot for each vertex without a polygon. */
export function vertexMarks(
  model: ModelData,
  sheet: Sheet,
  fill: (t: number) => string | null,
  title: (t: number) => string,
): Plot.Markish[] {
  const { outlines, radius } = sheet;
  const indices = [...model.vertices.keys()];
  const drawn = (t: number): boolean => Boolean(outlines?.[t].length);
  const outline = { stroke: "currentColor", strokeOpacity: 0.55, strokeWidth: 0.6, title };
  const dots = indices.filter((t) => !drawn(t) && fill(t) !== null);
  return [
    outlines
      ? Plot.geo(indices.filter(drawn), {
          geometry: (t) => ({ type: "Polygon", coordinates: outlines[t] }),
          fill: (t) => fill(t) ?? "transparent",
          ...outline,
        })
      : model.edges.length <= MOST_EDGES &&
        edgeMark(sheet, model.edges, { stroke: GREY, strokeOpacity: 0.5, strokeWidth: 0.8 }),
    // Around tiny dots, dark outlines would muddy the colours.
    Plot.dot(dots, {
      ...at(sheet),
      r: radius,
      fill,
      ...outline,
      ...(radius < 3 && { strokeOpacity: 0.15 }),
    }),
  ].filter((mark) => mark !== false);
}

export function drawSheet(
  canvas: Canvas,
  label: string,
  { width, height }: Sheet,
  marks: Plot.Markish[],
): Element {
  return canvas.plot(label, {
    ...{ width, height, margin: 0, projection: "identity" },
    color: { type: "identity" },
    marks,
  });
}

/** One value a vertex, as colour. */
export function valueMap(
  canvas: Canvas,
  model: ModelData,
  positions: Positions,
  { label, values, title }: Series,
  colours: Colours,
): Element {
  const sheet = sheetOf(positions, canvas.width);
  const fill = (t: number): string | null => (values[t] === null ? null : colours.of(values[t]));
  const absent = [...values.keys()].filter((t) => values[t] === null);
  return drawSheet(canvas, label, sheet, [
    ...vertexMarks(model, sheet, fill, title),
    Plot.dot(absent, { ...at(sheet), ...ABSENT, r: Math.min(3, 0.7 * sheet.radius), title }),
    labelMark(model.vertices, sheet),
  ]);
}

/** One value a vertex, or null, with the words for a screen reader and for hover. */
export interface Series {
  readonly label: string;
  readonly values: readonly (number | null)[];
  readonly title: (t: number) => string;
}
