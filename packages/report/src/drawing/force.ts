import type { ModelData } from "@slowvary/model";
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

interface Place {
  x: number;
  y: number;
}

/** The length of d3-force's links. */
const LINK = 30;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The same every time: d3-force seeds its own jitter. */
export function forceLayout({ vertices, edges }: ModelData): Place[] {
  const neighbours = vertices.map((): number[] => []);
  for (const [s, t] of edges) {
    neighbours[s].push(t);
    neighbours[t].push(s);
  }
  const nodes = unfolded(neighbours);
  forceSimulation(nodes)
    .force("edges", forceLink(edges.map(([source, target]) => ({ source, target }))))
    .force("apart", forceManyBody().strength(-60))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.05))
    .stop()
    .tick(300);
  return nodes;
}

/**
 * A start from hop counts to far-apart vertices, since forces alone leave a large graph folded.
 * Its pieces lie along a spiral.
 */
function unfolded(neighbours: readonly (readonly number[])[]): Place[] {
  const places = new Array<Place>(neighbours.length);
  let [pieces, placed] = [0, 0];
  for (const first of neighbours.keys()) {
    if (places[first]) continue;
    const reach = hopsFrom(neighbours, first);
    const members = [...reach.keys()];
    const fromFarthest = (far: (t: number) => number): Map<number, number> =>
      hopsFrom(
        neighbours,
        members.reduce((s, t) => (far(t) > far(s) ? t : s)),
      );
    const west = fromFarthest((t) => reach.get(t)!);
    const east = fromFarthest((t) => west.get(t)!);
    const aside = fromFarthest((t) => Math.min(west.get(t)!, east.get(t)!));
    const across = (from: Map<number, number>) => (t: number) =>
      from.get(t)! - Math.abs(west.get(t)! - east.get(t)!);
    const south = fromFarthest(across(aside));
    const north = fromFarthest(across(south));
    const away = placed && Math.sqrt(placed) + Math.sqrt(members.length);
    const [x, y] = [Math.cos, Math.sin].map((f) => away * f(GOLDEN_ANGLE * pieces));
    for (const t of members) {
      // The last terms part vertices whose hop counts are the same.
      places[t] = {
        x: LINK * (x + (west.get(t)! - east.get(t)!) / 2) + Math.cos(GOLDEN_ANGLE * t),
        y: LINK * (y + (south.get(t)! - north.get(t)!) / 2) + Math.sin(GOLDEN_ANGLE * t),
      };
    }
    pieces++;
    placed += members.length;
  }
  return places;
}

/** Breadth first: a Map's iterator also visits what is added on the way. */
function hopsFrom(neighbours: readonly (readonly number[])[], start: number): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [s, count] of hops) {
    for (const t of neighbours[s]) if (!hops.has(t)) hops.set(t, count + 1);
  }
  return hops;
}
