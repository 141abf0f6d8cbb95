// Made-up files in the layouts of the published ones.
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA_SETS } from "../../src/compare/data-sets/index.js";
import { loadTable } from "../../src/compare/data/table.js";
import { csv, folderWith, hoursOn, range } from "./helpers.js";

const load = (name: string, files: Record<string, string>) =>
  DATA_SETS.get(name)!.load(folderWith(files));
const pairs = (edges): string[] => edges.map((edge) => [...edge].sort().join("-")).sort();

test("weather: ten hours of five attributes predict the temperature 12 hours on", async () => {
  const names = ["temperature", "humidity", "pressure", "wind_direction", "wind_speed"];
  // A value spells out its city, attribute and hour. Hour 30 has no row.
  const hours = range(40).filter((hour) => hour !== 30);
  const table = (a: number): string =>
    csv(
      "datetime,A,B,C",
      hours.map((hour) => [hoursOn(hour), ...range(3).map((c) => 1000 * c + 100 * a + hour)]),
    );
  const { vertices, edges, embargo } = await load("weather", {
    ...Object.fromEntries(names.map((name, a) => [`weather/${name}.csv`, table(a)])),
    // A degree of latitude is 111.2 km: A to B is 990 km, and B to C 1012.
    "weather/city_attributes.csv": "City,Latitude,Longitude\nA,0,5\nB,8.9,5\nC,18,5",
  });
  const { X, y } = vertices[1];
  expect([...X[0]]).toEqual(range(5).flatMap((a) => range(10, 1000 + 100 * a).reverse()));
  expect(y[0]).toBe(1021);
  expect([y[8], y[9], y[10]]).toEqual([1029, NaN, 1031]);
  expect([...X[21]].slice(0, 3)).toEqual([1031, NaN, 1029]);
  expect(pairs(edges)).toEqual(["0-1"]);
  // A row spans 9 hours back and 12 on.
  expect(embargo).toBe(21);
});

test("energy: one part of the date is the vertex, and the other a feature", async () => {
  const rows = range(24 * 40).map((hour) => [hoursOn(hour), hour, hour % 7]);
  const files = { "energy/energydata_complete.csv": csv("date,Appliances,T1", rows) };
  const byHour = await load("energy-hour", files);
  expect([byHour.vertices.length, byHour.edges.length]).toEqual([24, 23]);
  // 2 February at 05:00 is hour 773.
  expect([byHour.vertices[5].X[32], byHour.vertices[5].y[32]]).toEqual([[773 % 7, 2], 773]);
  const byMonth = await load("energy-month", files);
  expect(byMonth.vertices.map(({ y }) => y.length)).toEqual([31 * 24, 9 * 24]);
  expect([byMonth.vertices[1].X[29], byMonth.vertices[1].y[29]]).toEqual([[773 % 7, 5], 773]);
});

test("air quality: no other pollutant is a feature, and stations join the nearest each way", async () => {
  const header = "No,year,month,day,hour,PM2.5,PM10,TEMP,PRES,DEWP,RAIN,wd,WSPM,station";
  const station = (name: string): [string, string] => [
    `beijing/PRSA_Data_${name}.csv`,
    csv(
      header,
      range(28).map((r) => [
        ...[r, 2014, 1 + (r >> 4), 1 + r, r % 24, r === 3 ? "NA" : r, 9000 + r],
        ...[r, r % 3, r % 4, r % 5, r % 2 ? "N" : "SW", r % 6, name],
      ]),
    ),
  ];
  const { vertices, edges } = await load("air-quality", {
    ...Object.fromEntries(["A", "B", "C", "D"].map(station)),
    // On one meridian: B lies between A and C, and D is 100 km away.
    "beijing-stations.csv": "station,lon,lat\nA,116,40\nB,116,40.04\nC,116,40.08\nD,116,41",
  });
  expect(pairs(edges)).toEqual(["0-1", "1-2"]);
  expect(vertices[0].y).toEqual(range(28).filter((r) => r !== 3));
  expect(vertices[0].X[0]).toHaveLength(5 + 2 + 3);
  expect(Math.max(...vertices[0].X.flat())).toBeLessThan(9000);
  expect(vertices[0].times![1] - vertices[0].times![0]).toBe(1);
});

test("a user's table keeps its gaps, spells text as levels and finds its time", async () => {
  const text =
    "when,shop,kind,x,y\n2020-01-02,1,a,,5\n2020-01-01,1,b,2,6\n,2,a,3,7\n2020-01-03,2,a,4,8";
  const path = join(folderWith({ "t.csv": text }), "t.csv");
  const choices = { target: "y", by: "shop", features: ["kind", "x"] };
  const { vertices, notes } = await loadTable([path], choices);
  // prettier-ignore
  expect(vertices).toEqual([
    { X: [[1, 0, NaN], [0, 1, 2]], y: [5, 6], times: [18263, 18262] },
    { X: [[1, 0, 4]], y: [8], times: [18264] },
  ]);
  expect(notes).toContain('Dropped 1 row with no "when".');
  const untimed = await loadTable([path], { ...choices, split: "random" });
  expect(untimed.vertices[1]).toEqual({ X: expect.anything(), y: [7, 8] });
});
