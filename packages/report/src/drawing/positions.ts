import { flattening, isGeographic } from "@slowvary/graphs";
import type { ModelData } from "@slowvary/model";
import { lineOf } from "@slowvary/model/core";
import { keyOf } from "@slowvary/table";
import { extent } from "../effects.js";
import { forceLayout } from "./force.js";

export type Point = readonly [x: number, y: number];

/** Where to draw the vertices, on a plane with y upwards. */
export interface Positions {
  readonly kind: "outlines" | "coordinates" | "force";
  /** Null for a vertex that has no place. */
  readonly points: readonly (Point | null)[];
  /** Each vertex's rings. */
  readonly outlines?: readonly (readonly (readonly Point[])[])[];
}

/** Positions in pixels. */
export interface Sheet extends Positions {
  readonly width: number;
  readonly height: number;
  /** Of a vertex's dot. */
  readonly radius: number;
}

/** A force layout of more takes many seconds, and shows only a tangle. */
const MOST_NODES = 1500;

const cache = new WeakMap<ModelData, Positions | null>();

/** Null where vertices are better shown in a row: on a line, or if the edges say nothing of shape. */
export function positionsOf(model: ModelData): Positions | null {
  if (!cache.has(model)) cache.set(model, findPositions(model));
  return cache.get(model)!;
}

function findPositions(model: ModelData): Positions | null {
  const { vertices, edges, settings } = model;
  const T = vertices.length;
  if (T === 1 || settings.graph === "chain" || settings.graph === "cycle") return null;
  const located = outlinesOf(model) ?? coordinatesOf(model);
  if (located) return located;
  const shapeless = edges.length === 0 || edges.length === (T * (T - 1)) / 2;
  if (shapeless || lineOf(model) || T > MOST_NODES) return null;
  return { kind: "force", points: forceLayout(model).map(({ x, y }) => [x, y]) };
}

function coordinatesOf({ vertices, inputs: { places } }: ModelData): Positions | null {
  if (!places) return null;
  const recorded = new Map(places.points.map((point) => [keyOf(point.label), point]));
  const own = vertices.map((label) => recorded.get(keyOf(label)));
  const found = own.filter((point) => point !== undefined);
  if (new Set(found.map(({ x, y }) => `${x} ${y}`)).size < 2) return null;
  const flatten = isGeographic(places.columns) ? flattening(found) : null;
  const flat = own.map((point) => point && (flatten?.(point) ?? point));
  return { kind: "coordinates", points: flat.map((point) => (point ? [point.x, point.y] : null)) };
}

function outlinesOf({ inputs }: ModelData): Positions | null {
  if (!inputs.outlines?.some(({ length }) => length > 0)) return null;
  const shapes = inputs.outlines.map((rings) =>
    rings.map((ring) =>
      Array.from({ length: ring.length / 2 }, (_, k): Point => [ring[2 * k], ring[2 * k + 1]]),
    ),
  );
  return {
    kind: "outlines",
    points: shapes.map(centreOf),
    outlines: shapes.map((rings) => rings.filter(({ length }) => length > 2)),
  };
}

/** The middle of the widest stretch of the shape at half the height of its tallest ring: inside it. */
function centreOf(rings: readonly (readonly Point[])[]): Point | null {
  if (rings.length === 0) return null;
  const [low, high] = rings
    .map((ring) => extent(ring.map(([, y]) => y)))
    .reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
  const y = (low + high) / 2;
  const crossings = rings
    .flatMap((ring) =>
      ring.flatMap(([x1, y1], k) => {
        const [x2, y2] = ring[(k + 1) % ring.length];
        return y1 > y === y2 > y ? [] : [x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)];
      }),
    )
    .sort((a, b) => a - b);
  if (crossings.length === 0) return rings[0][0];
  const widths = crossings.map((x, k) => (k % 2 === 0 ? crossings[k + 1] - x : -1));
  const k = widths.indexOf(extent(widths)[1]);
  return [crossings[k] + widths[k] / 2, y];
}
