import { InputError, quoteList, type Warning } from "@slowvary/problem";
import {
  CellError,
  forEachCell,
  indexOfName,
  isFile,
  isGeoJson,
  jsonTable,
  keyOf,
  LabelReader,
  looksNumeric,
  Missing,
  nameOf,
  NumberReader,
  openFile,
  tableOf,
} from "@slowvary/table";
import type { Batch, NumberSpelling, Table, TableHead } from "@slowvary/table";
import { isGeographic, isLatitude, isLongitude, mergePoints } from "./geometry.js";
import type { LabelledPoints, MeanPoint, Point } from "./geometry.js";
import { propertiesOf, regionsOf, type Region } from "./regions.js";
import type { VertexNames } from "./vertex-names.js";

/** Where labelled places are. */
export interface Places extends LabelledPoints {
  /** The features, if a map gave the places. */
  readonly regions?: readonly Region[];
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

/** The places that features' geometry gives, if they have any. */
export async function placesOfRegions(regions: readonly Region[]): Promise<Places | undefined> {
  if (regions.length === 0) return undefined;
  const { centresOf } = await import("./centres.js");
  const places = centresOf(regions);
  return places && { ...places, regions };
}

/**
 * A map, or a table of vertices: labels in the column named like `by`, or else the first, and two
 * coordinates. Properties that are named as coordinates come before a map's geometry.
 */
export async function readPlaces(
  input: unknown,
  names: VertexNames,
  fallbackEncoding?: string,
): Promise<{ places: Places; warnings: Warning[] }> {
  const wanted = [names.column];
  const content = isFile(input) ? await openFile(input, { wanted, fallbackEncoding }) : undefined;
  const warnings: Warning[] = [];
  const json = content?.kind === "json" ? content.json : input;
  const from = { source: nameOf(content ?? {}), file: content?.name, warnings };
  if (isGeoJson(json) && !namedAxes(propertiesOf(json.features))) {
    const hasGeometry = json.features.some((feature) => feature?.geometry);
    const places =
      hasGeometry && (await placesOfRegions(regionsOf(json, names, from, "coordinates")));
    if (places && content?.kind === "json") warnings.push(...(content.warnings ?? []));
    if (places) return { places, warnings };
  }
  const table = content ? await tableOf(content, { wanted }) : jsonTable(input);
  const labelColumn = Math.max(0, indexOfName(table.columns, names.column));
  const read = names.reader(from, "coordinates");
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
      const [parsed, point] = [labels.read(cell), found[r]];
      if (!point || (parsed === null && !names.has(cell))) return;
      const label = read(cell, parsed ?? undefined);
      points.set(
        keyOf(label),
        mergePoints(points.get(keyOf(label)), { ...point, weight: 1, wraps }),
      );
    });
  }
  return { places: { columns, points }, warnings: [...table.warnings, ...warnings] };
}

/** The indices of longitude and latitude, or else of x and y. */
function namedAxes(columns: readonly string[]): number[] | undefined {
  const named = (...tests: ((name: string) => boolean)[]): number[] =>
    tests.map((test) => columns.findIndex(test));
  return [
    named(isLongitude, isLatitude),
    named(
      (name) => /^(x|easting)$/i.test(name),
      (name) => /^(y|northing)$/i.test(name),
    ),
  ].find((axes) => !axes.includes(-1));
}

function findAxes(table: Table, labelColumn: number): number[] {
  const numeric = [...table.columns.keys()].filter(
    (c) => c !== labelColumn && table.sample.some((row) => looksNumeric(row[c])),
  );
  const axes = namedAxes(table.columns.with(labelColumn, "")) ?? (numeric.length === 2 && numeric);
  if (axes) return axes;
  throw new InputError(
    `Cannot tell which columns of ${nameOf(table)} are the coordinates: ${quoteList(table.columns)}. ` +
      "Name them longitude and latitude, or x and y.",
    { code: "bad-graph", option: "coordinates", file: table.name },
  );
}
