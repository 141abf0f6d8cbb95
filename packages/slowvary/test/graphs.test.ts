import { describe, expect, test } from "vitest";
import { fit, type FitOptions, type Model } from "../src/index.js";
import { fileOf, toCsv, WEIGHTS, type Row } from "./helpers.js";

function fitBy(values: Row[], options: FitOptions): Promise<Model> {
  const rows = values.map((row, r) => ({ ...row, f: Math.sin(r), t: Math.cos(r) }));
  return fit(fileOf(toCsv(rows)), {
    ...WEIGHTS,
    method: "fast",
    target: "t",
    by: "v",
    features: "f",
    ...options,
  });
}
const labelled = (...labels: (string | number)[]) => labels.map((v) => ({ v }));
const edgesOf = ({ edges, vertices }: Model) =>
  edges
    .map((edge) =>
      edge
        .map((t) => vertices[t])
        .sort()
        .join("-"),
    )
    .sort();

describe("vertices", () => {
  const times = labelled("2024-03-10 02:30", "2023-12-31T23:59:59-08:00", "2024-01-01 00:00");

  test.each([
    ["v:hour", ["0", "2", "23"], "cycle"],
    ["v:weekday", ["Monday", "Sunday"], "cycle"],
    ["v:week", ["1", "10", "52"], "chain"],
    ["v:month", ["1", "3", "12"], "chain"],
    ["v:year", ["2023", "2024"], "chain"],
    ["v", ["2023-12-31 23:59:59", "2024-01-01", "2024-03-10 02:30:00"], "chain"],
  ])("--by %s reads times as written", async (by, vertices, graph) => {
    expect(await fitBy(times, { by })).toMatchObject({ vertices, settings: { graph } });
  });

  test("dates that could be either way round need --date-order, unless a later one settles it", async () => {
    const doubtful = labelled("03/04/2020", "03/05/2020");
    await expect(fitBy(doubtful, { by: "v:month" })).rejects.toThrow(
      /"03\/04\/2020".*--date-order/,
    );
    expect((await fitBy(doubtful, { by: "v:month", dateOrder: "dmy" })).vertices).toEqual([
      "4",
      "5",
    ]);
    const long = [...Array(3000).fill(doubtful).flat(), { v: "04/13/2020" }];
    expect(await fitBy(long, { by: "v:month" })).toMatchObject({
      vertices: ["3", "4"],
      training: { rows: [6000, 1] },
    });
    await expect(fitBy(labelled("13/04/2020", "04/13/2020"), { by: "v:month" })).rejects.toThrow(
      /row 3.*day first/,
    );
  });

  test("10.11.12 is a time or a date, as the rest of its column is", async () => {
    expect((await fitBy(labelled("10.11.12", "18.00.00"), {})).vertices).toEqual([
      "10:11:12",
      "18:00:00",
    ]);
    expect((await fitBy(labelled("10.11.12", "31.12.12"), {})).vertices).toEqual([
      "2012-11-10",
      "2012-12-31",
    ]);
  });

  test("numbers are in numeric order, however spelled", async () => {
    expect((await fitBy(labelled("10", "2.0", "2", "-1.5", "02"), {})).vertices).toEqual([
      "-1.5",
      "2",
      "10",
    ]);
  });

  test("bins are quantiles, and keep equal values together", async () => {
    const model = await fitBy(labelled(9, 1, 8, 2, 7, 3, 6, 4, 5), { by: "v:bins=3" });
    expect(model).toMatchObject({
      vertices: ["1 to 3", "4 to 6", "7 to 9"],
      training: { rows: [3, 3, 3] },
    });
    const tied = await fitBy(labelled(0, 0, 0, 0, 0, 0, 0, 1), { by: "v:bins=4" });
    expect(tied.vertices).toEqual(["0", "1"]);
    expect(tied.warnings[0]).toMatch(/could not be cut into 4/);
  });
});

describe("graph files", () => {
  const places = labelled("b", "a", "c", "lost");
  const square = (x: number, y: number) => [
    [
      [x, y],
      [x + 1, y],
      [x + 1, y + 1],
      [x, y + 1],
      [x, y],
    ],
  ];
  const polygons = {
    type: "FeatureCollection",
    features: [
      { properties: { V: "a" }, geometry: { type: "Polygon", coordinates: square(0, 0) } },
      { properties: { V: "b" }, geometry: { type: "Polygon", coordinates: square(1, 0) } },
      {
        properties: { V: "c" },
        geometry: { type: "MultiPolygon", coordinates: [square(2, 1), square(8, 8)] },
      },
      { properties: { V: "d" }, geometry: { type: "Polygon", coordinates: square(8, 9) } },
    ],
  } as const;

  test.each(
    Object.entries({
      pairs: [
        ["a", "b"],
        ["b", "c"],
        ["c", "d"],
      ],
      "an edge list": fileOf("from;to\na;b\nb;a\nb;c\nc;d\n"),
      "an edge list with no header": fileOf("a,b\nb,c\nc,d\nd,c\nb,a\n"),
      GAL: fileOf("0 4 layer v\na 1\nb\nb 2\na c\nc 2\nb d\nd 1\nc\n"),
      GeoJSON: polygons,
      "a GeoJSON file": fileOf(JSON.stringify(polygons)),
    }),
  )("%s", async (_, graph) => {
    const model = await fitBy(places, { graph });
    expect(model).toMatchObject({
      vertices: ["a", "b", "c", "d", "lost"],
      training: { rows: [1, 1, 1, 0, 1] },
    });
    expect(edgesOf(model)).toEqual(["a-b", "b-c", "c-d"]);
    expect(model.warnings.join()).toMatch(/No neighbours for 1 vertex.*"lost"/);
  });

  test("an edge list with no header keeps a first edge to a vertex without rows", async () => {
    const model = await fitBy(labelled(1, 2, 3), { graph: fileOf("0,1\n1,2\n2,3\n") });
    expect(edgesOf(model)).toEqual(["0-1", "1-2", "2-3"]);
  });

  test.each<[FitOptions, RegExp]>([
    [{}, /text.*--graph/],
    [{ graph: "ring" }, /chain, cycle.*"ring"/],
    [{ graph: "knn=0" }, /K in knn=K/],
    [{ graph: "knn=2" }, /needs --coordinates/],
    [{ graph: fileOf("from,to\na,b\nc,c\n") }, /row 3.*itself/],
    [{ graph: fileOf("from,to\n1,2\n") }, /No label in data.csv/],
    [{ graph: fileOf("2\na 2\nb\nb 1\na\n") }, /line 2.*2 neighbours/],
    [{ by: "v:day" }, /:hour, :weekday/],
    [{ by: "v:hour" }, /row 2, column "v": "b" is not a date/],
  ])("a mistake is named (%#)", async (options, message) => {
    await expect(fitBy(places, options)).rejects.toThrow(message);
  });
});

describe("coordinates", () => {
  test("knn joins two vertices if either is among the other's nearest, by their rows' mean", async () => {
    const rows = [
      ["a", -5],
      ["a", 5],
      ["b", 1],
      ["c", 3],
      ["d", 10],
    ].map(([v, x]) => ({ v, x, y: 0 }));
    const model = await fitBy(rows, { graph: "knn=1", coordinates: "x,y", features: undefined });
    expect(edgesOf(model)).toEqual(["a-b", "b-c", "c-d"]);
    expect(model.features).toEqual(["f"]);
  });

  test("longitude and latitude mean great-circle kilometres, across the date line too", async () => {
    // One degree of the equator is 111.2 km, and two of longitude at 80° north are 38.6 km.
    const coordinates = fileOf(
      "v,Latitude,Longitude,n\na,0,179.5,1\nb,0,-179.5,1\nc,80,0,1\nd,80,2,1\n",
    );
    const within = async (km: number) =>
      edgesOf(await fitBy(labelled("a", "b", "c", "d"), { graph: `radius=${km}`, coordinates }));
    expect([await within(38), await within(39), await within(111), await within(112)]).toEqual([
      [],
      ["c-d"],
      ["c-d"],
      ["a-b", "c-d"],
    ]);
  });
});
