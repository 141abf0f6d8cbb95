import { keyOf } from "@slowvary/table";
import { polygonArea, polygonCentroid } from "d3-polygon";
import { mergePoints, type LabelledPoints, type MeanPoint, type Point } from "./geometry.js";
import { mayBeDegrees, partsOf, pointsOf, ringsOf, type Region } from "./regions.js";

/** Each label's point, or the centre of its polygons' area. Undefined if none has a geometry. */
export function centresOf(regions: readonly Region[]): LabelledPoints | undefined {
  const corners = regions.map(({ geometry }) => cornersOf(geometry));
  const wraps = corners.every((own) => own.every(mayBeDegrees));
  const points = new Map<string, MeanPoint>();
  regions.forEach(({ label, geometry }, r) => {
    if (label === "") return;
    const areas = partsOf(geometry, "Polygon").flatMap((rings) => centroidsOf(rings, wraps));
    const parts = areas.length > 0 ? areas : corners[r].map((at) => ({ ...at, weight: 1, wraps }));
    for (const part of parts) points.set(keyOf(label), mergePoints(points.get(keyOf(label)), part));
  });
  // Not x and y, which in rows to predict may well be other things.
  const columns = wraps ? ["longitude", "latitude"] : ["easting", "northing"];
  return points.size > 0 ? { columns, points } : undefined;
}

function cornersOf(geometry: unknown): Point[] {
  const paths = [
    partsOf(geometry, "Point"),
    ...partsOf(geometry, "LineString"),
    ...ringsOf(geometry),
  ];
  return paths.flatMap(pointsOf);
}

/** A polygon's centroid, weighted by its area. None if it has no area. */
function centroidsOf(rings: unknown, wraps: boolean): MeanPoint[] {
  let centre: MeanPoint | undefined;
  for (const [k, corners] of (Array.isArray(rings) ? rings : []).map(pointsOf).entries()) {
    const [origin] = corners;
    // Measuring from a corner keeps the digits of projected coordinates, and a ring whole at ±180°.
    const ring = corners.map(({ x, y }): [number, number] => {
      const turns = wraps && Math.abs(x - origin.x) > 300 ? Math.round((x - origin.x) / 360) : 0;
      return [x - origin.x - 360 * turns, y - origin.y];
    });
    const area = ring.length > 2 ? Math.abs(polygonArea(ring)) : 0;
    if (area === 0 || (k > 0 && area >= (centre?.weight ?? 0))) continue;
    const [x, y] = polygonCentroid(ring);
    // The rings after the first are holes.
    centre = mergePoints(centre, {
      x: x + origin.x,
      y: y + origin.y,
      weight: k > 0 ? -area : area,
      wraps,
    });
  }
  return centre ? [centre] : [];
}
