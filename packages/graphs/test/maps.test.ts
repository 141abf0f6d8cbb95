import type { GeoJson } from "@slowvary/table";
import { describe, expect, test } from "vitest";
import { build } from "./build.js";

type Ring = number[][];

const box = (left: number, bottom: number, right: number, top: number): Ring => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
  [left, bottom],
];
const mapOf = (
  geometries: unknown[],
  properties = (zone: number): Record<string, unknown> => ({ zone }),
): GeoJson => ({
  type: "FeatureCollection",
  features: geometries.map((geometry, f) => ({ properties: properties(f + 1), geometry })),
});
const polygon = (...coordinates: Ring[]) => ({ type: "Polygon", coordinates });
const point = (...coordinates: number[]) => ({ type: "Point", coordinates });
const join = (rings: Ring[]) =>
  build(
    rings.map((_, r) => r + 1),
    { links: mapOf(rings.map((ring) => polygon(ring))) },
  );

describe("polygons", () => {
  // Rows of bricks of uneven widths, with gaps.
  const bricks = Array.from({ length: 60 }, (_, k) => {
    const [row, place] = [Math.floor(k / 10), k % 10];
    const left = 5 * place + ((row * 3) % 4);
    return [left, row, left + (k % 7 === 3 ? 3 : 5), row + 1];
  });
  const touching = bricks
    .flatMap((a, i) =>
      bricks.flatMap((b, j) => {
        const meet = a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
        return meet && j < i ? [[i + 1, j + 1].sort().join("-")] : [];
      }),
    )
    .sort();
  const turned = ([x, y]: number[]) => [
    x * Math.cos(1) - y * Math.sin(1),
    x * Math.sin(1) + y * Math.cos(1),
  ];

  test.each<[string, (corner: number[]) => number[]]>([
    ["upright", (corner) => corner],
    ["turned", turned],
    [
      "turned, in degrees to six decimals",
      (corner) => turned(corner).map((v) => +(40 + v / 100).toFixed(6)),
    ],
    [
      "turned, in centimetres of a projection",
      (corner) => turned(corner).map((v) => +(4e6 + 100 * v).toFixed(2)),
    ],
  ])("bricks touch as their intervals say: %s", async (_, move) => {
    const rings = bricks.map(([left, bottom, right, top]) =>
      box(left, bottom, right, top).map(move),
    );
    expect((await join(rings)).edges).toEqual(touching);
  });

  test("a sliver of overlap joins, and the narrowest gap does not", async () => {
    const { edges } = await join([
      box(0, 0, 1000, 1000),
      box(999, 10, 2000, 990),
      box(2001, 0, 3000, 1000),
    ]);
    expect(edges).toEqual(["1-2"]);
  });

  test("islands are named, and pieces counted", async () => {
    const pair = (x: number) => [box(x, 0, x + 1, 1), box(x + 1, 0, x + 2, 1)];
    expect((await join([...pair(0), ...pair(5), box(9, 0, 10, 1)])).said).toMatch(
      /1 vertex.*"5".*3 pieces/,
    );
    expect((await join([...pair(0), ...pair(5)])).said).toMatch(/2 pieces/);
    expect((await join(pair(0))).said).toBe("");
  });

  test.each([
    [[box(179, 0, 180, 1), box(-180, 0.5, -179, 2), box(0, 0, 1, 1)]],
    [[box(-180, 0, -179, 1), box(179, 0, 179.99999, 1), box(0, 0, 1, 1)]],
    [[box(359, 0, 360, 1), box(0, 0, 1, 1), box(100, 0, 101, 1)]],
    [[box(179, 0, -179, 1), box(-179, 0, -178, 1), box(0, 0.5, 1, 2)]],
  ])("the globe closes (%#)", async (rings) => {
    expect((await join(rings)).edges).toEqual(["1-2"]);
  });

  test("a plane does not", async () => {
    expect((await join([box(179, 500, 180, 501), box(-180, 500, -179, 501)])).edges).toEqual([]);
  });

  test("the property that holds the vertices labels them, whatever its name", async () => {
    const squares = [0, 1, 2].map((x) => polygon(box(x, 0, x + 1, 1)));
    const links = mapOf(squares, (n) => ({ area: 1, NAME: "bac"[n - 1] }));
    const { edges, said } = await build(["a", "b", "c"], { links });
    expect([edges, said]).toEqual([["a-b", "a-c"], expect.stringMatching(/labelled by "NAME"/)]);
    const doubtful = mapOf(squares, (n) => ({ FID: n, code: 4 - n }));
    await expect(build([1, 2, 3], { links: doubtful })).rejects.toThrow(/no property "zone"/);
  });
});

describe("places", () => {
  const points = [point(0, 0), point(0.1, 0), point(10, 10), point(10.1, 10)];

  test("come from the geometry, of --coordinates or of the table", async () => {
    const map = mapOf(points, (zone) => ({ zone, people: zone % 2, area: zone % 2 }));
    const labels = [1, 2, 3, 4];
    expect((await build(labels, { knn: 1, places: map })).edges).toEqual(["1-2", "3-4"]);
    // A tenth of a degree is 11.1 km at the equator, and 10.95 km at 10° north.
    expect((await build(labels, { radius: 11 }, [map])).edges).toEqual(["3-4"]);
  });

  test("properties named as coordinates come first", async () => {
    const places = mapOf(points, (zone) => ({ zone, x: zone % 2, y: 0 }));
    expect((await build([1, 2, 3, 4], { knn: 1, places })).edges).toEqual(["1-3", "2-4"]);
  });

  test("a polygon is at the centre of its area, and is drawn", async () => {
    const far = (ring: Ring) => ring.map(([x, y]) => [5e5 + x, 4e6 + y]);
    const holed = polygon(far(box(0, 0, 4, 4)), far(box(0.5, 1, 2.5, 3)));
    const twoParts = {
      type: "MultiPolygon",
      coordinates: [[far(box(0, 0, 1, 1))], [far(box(3, 0, 6, 1))]],
    };
    const { places, outlines } = await build([1, 2], { knn: 1, places: mapOf([holed, twoParts]) });
    expect(places?.columns).toEqual(["easting", "northing"]);
    expect(places?.points.get("1")?.x).toBeCloseTo(5e5 + (16 * 2 - 4 * 1.5) / 12, 8);
    expect(places?.points.get("2")?.x).toBeCloseTo(5e5 + (0.5 + 3 * 4.5) / 4, 8);
    expect(outlines?.map(({ length }) => length)).toEqual([2, 2]);
  });

  test("a region that is cut at the antimeridian is near it", async () => {
    const cut = {
      type: "MultiPolygon",
      coordinates: [[box(177, 0, 180, 1)], [box(-180, 0, -179, 1)]],
    };
    const { places } = await build([1], { knn: 1 }, [mapOf([cut])]);
    expect(places?.points.get("1")).toMatchObject({ x: 179, y: 0.5 });
  });
});

test("of a TopoJSON file's layers, the one with the labels is read, and that is said", async () => {
  const arcs = [0, 1, 2].map((x) => box(x, 0, x + 1, 1));
  const layer = (property: string, size: number) => ({
    type: "GeometryCollection",
    geometries: arcs
      .slice(0, size)
      .map((_, k) => ({ type: "Polygon", arcs: [[k]], properties: { [property]: k + 1 } })),
  });
  const topology = {
    type: "Topology",
    arcs,
    objects: { wards: layer("ward", 3), zones: layer("zone", 2) },
  };
  const { edges, said } = await build([1, 2], {
    links: new File([JSON.stringify(topology)], "map.json"),
  });
  expect([edges, said]).toEqual([["1-2"], expect.stringMatching(/only the layer "zones"/)]);
});
