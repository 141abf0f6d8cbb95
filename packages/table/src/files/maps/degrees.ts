import { createWarning, type Warning } from "@slowvary/problem";
import { nameOf } from "../../table.js";

type Point = number[];
type Coordinates = Point | Coordinates[];

export interface Shape {
  readonly type: string;
  readonly coordinates: Coordinates;
}

/** A corner this near a side, as a share of the map's width, is on it. */
const NEAR = 1e-9;

function pointsOf(coordinates: Coordinates): Point[] {
  if (typeof coordinates[0] === "number") return [coordinates as Point];
  return (coordinates as Coordinates[]).flatMap(pointsOf);
}

function ringsOf({ type, coordinates }: Shape): Point[][] {
  if (type === "Polygon") return coordinates as Point[][];
  return type === "MultiPolygon" ? (coordinates as Point[][][]).flat() : [];
}

/** Turns shapes, in place, from the plane that a .prj file's text describes into degrees. */
export async function toDegrees(
  name: string,
  all: readonly (Shape | null)[],
  projection: string,
): Promise<Warning[]> {
  if (!/PROJCS|PROJCRS/i.test(projection)) return [];
  const { default: proj4 } = await import("proj4");
  const shapes = all.filter((shape) => shape !== null);
  addJunctions(shapes.flatMap(ringsOf));
  const points = shapes.flatMap(({ coordinates }) => pointsOf(coordinates));
  try {
    const { inverse } = proj4(projection);
    const turned = points.map(([x, y]) => inverse([x, y]));
    if (turned.every(([lon, lat]) => Number.isFinite(lon) && Math.abs(lat) <= 90)) {
      points.forEach((point, k) => point.splice(0, point.length, ...turned[k]));
      return [];
    }
  } catch {
    // proj4 does not know the projection.
  }
  const text = `${nameOf({ name })}: its .prj file gives no longitudes and latitudes, so distances are in the map's own units.`;
  return [createWarning(text, { code: "guessed", file: name })];
}

/**
 * Makes every corner that lies on a side a corner of that side too. A side that is straight in the
 * plane is curved in degrees, so it would otherwise part from a neighbour that meets it midway.
 */
function addJunctions(rings: Point[][]): void {
  const corners = rings.flat();
  if (corners.length === 0) return;
  const sorted = [0, 1].map((axis) => corners.toSorted((p, q) => p[axis] - q[axis]));
  const near = NEAR * (sorted[0].at(-1)![0] - sorted[0][0][0]);

  function cornersOn(a: Point, b: Point): Point[] {
    // Only the narrower of the side's two strips is searched.
    const [inX, inY] = sorted.map((points, axis) => [
      countBelow(points, axis, Math.min(a[axis], b[axis]) - near),
      countBelow(points, axis, Math.max(a[axis], b[axis]) + near),
    ]);
    const axis = inX[1] - inX[0] <= inY[1] - inY[0] ? 0 : 1;
    const [first, end] = axis === 0 ? inX : inY;
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const length = Math.hypot(dx, dy);
    const found = new Map<number, Point>();
    for (let k = first; k < end; k++) {
      const p = sorted[axis][k];
      if (Math.abs((p[0] - a[0]) * dy - (p[1] - a[1]) * dx) > near * length) continue;
      const along = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / length;
      if (along > near && along < length - near) found.set(along, [...p]);
    }
    return [...found].sort(([s], [t]) => s - t).map(([, point]) => point);
  }

  for (const ring of rings) {
    ring.splice(0).forEach((corner, k, own) => {
      if (k > 0) for (const point of cornersOn(own[k - 1], corner)) ring.push(point);
      ring.push(corner);
    });
  }
}

function countBelow(sorted: readonly Point[], axis: number, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle][axis] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
