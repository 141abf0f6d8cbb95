import { keyOf } from "@slowvary/table";
import simplify from "simplify-js";
import { flattening, type Point } from "./geometry.js";
import { mayBeDegrees, pointsOf, ringsOf, type Region } from "./regions.js";

/**
 * For each vertex its rings, each as x, y, x, y, …: whole numbers from 0 to 1000, with y upwards.
 * They are for drawing only.
 */
export type Outlines = readonly (readonly (readonly number[])[])[];

const GRID = 1000;
/** About 100 kB of JSON. A map of very many vertices may have six corners for each. */
const MOST_CORNERS = 12_000;

/** The vertices' polygons, if the features have any, small enough to save with a model. */
export function outlinesOf(
  regions: readonly Region[],
  labels: readonly string[],
): Outlines | undefined {
  if (regions.length === 0) return undefined;
  const shapes = shapesOf(regions, labels);
  const corners = shapes.flat(2);
  if (corners.length === 0) return undefined;
  const place = onGrid(corners);
  let rings = shapes.map((shape) => shape.map((ring) => ring.map(place)));
  const most = Math.max(MOST_CORNERS, 6 * labels.length);
  for (let tolerance = 0.7; ; tolerance *= 1.5) {
    rings = rings.map((shape) => simplified(shape, tolerance));
    if (rings.flat(2).length <= most) break;
  }
  return rings.map((shape) => {
    // A table of several years has each polygon several times.
    const flat = shape.map((ring) => ring.flatMap(({ x, y }) => [Math.round(x), Math.round(y)]));
    return [...new Map(flat.map((ring) => [ring.join(), ring])).values()];
  });
}

/** A map is a bonus, so what cannot be drawn is passed over. */
function shapesOf(regions: readonly Region[], labels: readonly string[]): Point[][][] {
  const shapes = new Map(labels.map((label): [string, Point[][]] => [keyOf(label), []]));
  for (const { label, geometry } of regions) {
    const shape = shapes.get(keyOf(label));
    for (const ring of ringsOf(geometry).map(pointsOf)) if (ring.length > 0) shape?.push(ring);
  }
  return labels.map((label) => shapes.get(keyOf(label))!);
}

function onGrid(corners: readonly Point[]): (point: Point) => Point {
  const degrees = corners.every(mayBeDegrees);
  const flatten = degrees ? flattening(corners) : (point: Point): Point => point;
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const corner of corners) {
    const { x, y } = flatten(corner);
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
  }
  const size = Math.max(right - left, top - bottom) || 1;
  return (point) => {
    const { x, y } = flatten(point);
    return { x: (GRID * (x - left)) / size, y: (GRID * (y - bottom)) / size };
  };
}

/** Rings too small to see go. If that is all of them, one corner marks the place. */
function simplified(shape: readonly Point[][], tolerance: number): Point[][] {
  const kept = shape.map((ring) => simplify(ring, tolerance)).filter(({ length }) => length > 3);
  return kept.length > 0 ? kept : shape.slice(0, 1).map(([corner]) => [corner]);
}
