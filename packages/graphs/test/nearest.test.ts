import fc from "fast-check";
import { expect, test } from "vitest";
import type { Point } from "../src/geometry.js";
import { NearestPoints } from "../src/nearest.js";

/** Whole coordinates give many ties, and exact squares. */
const pointsOf = (x: number, y: number) =>
  fc.array(fc.record({ x: fc.integer({ min: -x, max: x }), y: fc.integer({ min: -y, max: y }) }), {
    minLength: 1,
    maxLength: 120,
    size: "max",
  });
const counts = fc.integer({ min: 1, max: 9 });

test("on the plane, it finds what a full scan does, with ties to the lower index", () => {
  const radii = fc.constantFrom(Infinity, 1, 2.5, 5);
  const property = fc.property(
    pointsOf(6, 6),
    counts,
    radii,
    ([from, ...points], count, radius) => {
      const expected = points
        .map(({ x, y }, index) => ({
          index,
          distance: Math.sqrt((x - from.x) ** 2 + (y - from.y) ** 2),
        }))
        .filter(({ distance }) => distance <= radius)
        .sort((a, b) => a.distance - b.distance)
        .slice(0, count);
      expect(new NearestPoints(points, false).nearest(from, count, radius)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

function kilometres(a: Point, b: Point): number {
  const [x, y, u, v] = [a.x, a.y, b.x, b.y].map((degrees) => (degrees * Math.PI) / 180);
  const h = Math.sin((y - v) / 2) ** 2 + Math.cos(y) * Math.cos(v) * Math.sin((x - u) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.min(1, Math.sqrt(h)));
}

test("on the globe, it follows great circles, over the poles and beyond ±180°", () => {
  const radii = fc.constantFrom(Infinity, 3000, 19_900, 30_000);
  const property = fc.property(
    pointsOf(360, 90),
    counts,
    radii,
    ([from, ...points], count, radius) => {
      const all = points.map((point) => kilometres(from, point));
      const expected = all
        .filter((km) => km <= radius)
        .sort((a, b) => a - b)
        .slice(0, count);
      const found = new NearestPoints(points, true).nearest(from, count, radius);
      expect(found.map(({ index }) => all[index])).toEqual(
        expected.map((km) => expect.closeTo(km, 2)),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([false, true])("points in one place come in their order (globe: %s)", (geographic) => {
  const place = { x: 3, y: 4 };
  const found = new NearestPoints(Array(100).fill(place), geographic).nearest(place, 3);
  expect(found.map(({ index }) => index)).toEqual([0, 1, 2]);
});
