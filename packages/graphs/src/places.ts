import { InputError, quoteList } from "@slowvary/problem";
import {
  CellError,
  forEachCell,
  indexOfName,
  isFile,
  jsonTable,
  keyOf,
  LabelReader,
  looksNumeric,
  Missing,
  nameOf,
  NumberReader,
  openTable,
} from "@slowvary/table";
import type { Batch, NumberSpelling, Table, TableHead } from "@slowvary/table";
import { isGeographic, isLatitude, isLongitude, mergePoints } from "./geometry.js";
import type { MeanPoint, Point } from "./geometry.js";

/** Where labelled places are. */
export interface Places {
  /** The coordinate columns, a longitude first. */
  readonly columns: readonly string[];
  /** By `keyOf` of the label. */
  readonly points: ReadonlyMap<string, MeanPoint>;
}

/** A function that reads each row's point from two columns. A row may have none. */
export function placeReader(
  table: TableHead,
  axes: readonly number[],
  spelling: NumberSpelling,
): (batch: Batch) => (Point | undefined)[] {
  const geographic = isGeographic(axes.map((c) => table.columns[c]));
  const readers = axes.map((c) => new NumberReader(table, c, spelling));
  return (batch) => {
    const [xs, ys] = axes.map((column, axis) => {
      const [what, most] = axis === 0 ? ["longitude", 360] : ["latitude", 90];
      const values: number[] = [];
      forEachCell(table, batch, column, (cell, r) => {
        values[r] = readers[axis].require(cell);
        if (geographic && Math.abs(values[r]) > most) {
          throw new CellError(
            `${values[r]} is not a ${what} in degrees. Rename the columns if they are planar.`,
            { code: "out-of-range", option: "coordinates" },
          );
        }
      });
      return values;
    });
    return xs.map((x, r) => (Number.isNaN(x + ys[r]) ? undefined : { x, y: ys[r] }));
  };
}

/** A table of vertices: labels in the column named like `by`, or else the first, and two coordinates. */
export async function readPlaces(input: unknown, by: string): Promise<Places> {
  const table = isFile(input) ? await openTable(input, { wanted: [by] }) : jsonTable(input);
  const labelColumn = Math.max(0, indexOfName(table.columns, by));
  const axes = findAxes(table, labelColumn);
  const columns = axes.map((c) => table.columns[c]);
  const spelling = { missing: new Missing() };
  const labels = new LabelReader(table, labelColumn, spelling);
  const readPoints = placeReader(table, axes, spelling);
  const wraps = isGeographic(columns);
  const points = new Map<string, MeanPoint>();
  for await (const batch of table.batches) {
    const found = readPoints(batch);
    forEachCell(table, batch, labelColumn, (cell, r) => {
      const [label, point] = [labels.read(cell), found[r]];
      if (label === null || !point) return;
      points.set(
        keyOf(label),
        mergePoints(points.get(keyOf(label)), { ...point, weight: 1, wraps }),
      );
    });
  }
  return { columns, points };
}

function findAxes(table: Table, labelColumn: number): number[] {
  const others = [...table.columns.keys()].filter((c) => c !== labelColumn);
  const named = (...tests: ((name: string) => boolean)[]): number[] =>
    tests.flatMap((test) => others.find((c) => test(table.columns[c])) ?? []);
  const axes = [
    named(isLongitude, isLatitude),
    named(
      (name) => /^(x|easting)$/i.test(name),
      (name) => /^(y|northing)$/i.test(name),
    ),
    others.filter((c) => table.sample.some((row) => looksNumeric(row[c]))),
  ].find(({ length }) => length === 2);
  if (axes) return axes;
  throw new InputError(
    `Cannot tell which columns of ${nameOf(table)} are the coordinates: ${quoteList(table.columns)}. ` +
      "Name them longitude and latitude, or x and y.",
    { code: "bad-graph", option: "coordinates", file: table.name },
  );
}
