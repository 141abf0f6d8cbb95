import type { ModelData } from "@slowvary/model";
import { keyOf } from "@slowvary/table";
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { lineOf } from "../vertices.js";

export type Point = readonly [x: number, y: number];

/** Where to draw the vertices, on a plane with y upwards. */
export interface Positions {
  readonly kind: "outlines" | "coordinates" | "force";
  /** Null for a vertex that has no place. */
  readonly points: readonly (Point | null)[];
  /** Each vertex's rings. */
  readonly outlines?: readonly (readonly (readonly Point[])[])[];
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
  const located = coordinatesOf(model);
  if (located) return located;
  const shapeless = edges.length === 0 || edges.length === (T * (T - 1)) / 2;
  return shapeless || lineOf(model) || T > MOST_NODES ? null : forceLayout(model);
}

function coordinatesOf({ vertices, inputs: { places } }: ModelData): Positions | null {
  if (!places) return null;
  const found = new Map(places.points.map(({ label, x, y }) => [keyOf(label), [x, y] as const]));
  const points = vertices.map((label) => found.get(keyOf(label)) ?? null);
  return points.some(Boolean) ? { kind: "coordinates", points } : null;
}

/** The same every time: d3-force seeds its own jitter. */
function forceLayout({ vertices, edges }: ModelData): Positions {
  const nodes = vertices.map(() => ({}) as { x: number; y: number });
  forceSimulation(nodes)
    .force("edges", forceLink(edges.map(([source, target]) => ({ source, target }))))
    .force("apart", forceManyBody().strength(-60))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.05))
    .stop()
    .tick(300);
  return { kind: "force", points: nodes.map(({ x, y }) => [x, y]) };
}
