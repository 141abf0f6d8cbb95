import { InputError, quoteList } from "@slowvary/problem";
import { isFile } from "../files/file.js";
import { jsonTable } from "../files/json.js";
import { openTable } from "../files/open.js";
import { indexOfName } from "../names.js";
import { forEachCell, nameOf, type Table } from "../table.js";
import { keyOf, LabelReader } from "../values/labels.js";
import { Missing } from "../values/missing.js";
import { looksNumeric } from "../values/numbers.js";
import {
  isGeographic,
  isLatitude,
  isLongitude,
  mergePoints,
  placeReader,
  type MeanPoint,
} from "./geometry.js";

/** Where labelled places are. */
export interface Places {
  /** The coordinate columns, a longitude first. */
  readonly columns: readonly string[];
  /** By `keyOf` of the label. */
  readonly points: ReadonlyMap<string, MeanPoint>;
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
  );
}
