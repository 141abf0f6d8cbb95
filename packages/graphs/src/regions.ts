import { createWarning, InputError, quote, quoteList } from "@slowvary/problem";
import { indexOfName, keyOf, looseName, type GeoFeature, type GeoJson } from "@slowvary/table";
import type { Point } from "./geometry.js";
import type { LabelSource, VertexNames } from "./vertex-names.js";

/** A feature of a map, with the label of its vertex: "" if it has none. */
export interface Region {
  readonly label: string;
  readonly geometry: unknown;
}

interface Geometry {
  readonly type?: unknown;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
}

/** The coordinates of each part of a geometry that is of this type, alone or among several. */
export function partsOf(geometry: unknown, kind: "Point" | "LineString" | "Polygon"): unknown[] {
  const { type, coordinates, geometries } = (geometry ?? {}) as Geometry;
  if (Array.isArray(geometries)) return geometries.flatMap((part) => partsOf(part, kind));
  if (!Array.isArray(coordinates)) return [];
  return type === kind ? [coordinates] : type === `Multi${kind}` ? coordinates : [];
}

/** Each should be an array of corners. */
export function ringsOf(geometry: unknown): unknown[] {
  return partsOf(geometry, "Polygon").flat();
}

/** Those of the corners that are pairs of numbers. */
export function pointsOf(corners: unknown): Point[] {
  const pairs = Array.isArray(corners) ? corners.filter(Array.isArray) : [];
  return pairs
    .map(([x, y]) => ({ x: Number(x), y: Number(y) }))
    .filter(({ x, y }) => Number.isFinite(x + y));
}

/** GeoJSON is in degrees by its standard, but many files are projected, as their numbers show. */
export function mayBeDegrees({ x, y }: Point): boolean {
  return Math.abs(x) <= 360.001 && Math.abs(y) <= 90.001;
}

export function propertiesOf(features: readonly GeoFeature[]): string[] {
  return [...new Set(features.flatMap((feature) => Object.keys(feature?.properties ?? {})))];
}

/** The features of maps that were the table, labelled as its rows are. */
export function regionsOfTables(maps: readonly GeoJson[], names: VertexNames): Region[] {
  return maps.flatMap(({ features }) => {
    const properties = propertiesOf(features);
    const property = properties[indexOfName(properties, names.column)];
    return features.map((feature) => ({
      label: names.labelOf(cellOf(feature, property)),
      geometry: feature?.geometry,
    }));
  });
}

/** The features of a map that an option gave. */
export function regionsOf(
  { features }: GeoJson,
  names: VertexNames,
  from: LabelSource,
  option: string,
): Region[] {
  const property = labelProperty(features, names, from, option);
  const read = names.reader(from, option);
  return features.map((feature) => ({
    label: read(cellOf(feature, property)),
    geometry: feature?.geometry,
  }));
}

function cellOf(feature: GeoFeature, property: string | undefined): unknown {
  return property === undefined ? feature?.id : feature?.properties?.[property];
}

/** The property named like `by`, or undefined for the ids, or else the one that holds the vertices. */
function labelProperty(
  features: readonly GeoFeature[],
  names: VertexNames,
  { source, file, warnings }: LabelSource,
  option: string,
): string | undefined {
  const properties = propertiesOf(features);
  const named = properties[indexOfName(properties, names.column)];
  if (named !== undefined) return named;

  const keysIn = (property?: string): string[] =>
    features.map((feature) => keyOf(names.labelOf(cellOf(feature, property))));
  const countIn = (property?: string): number =>
    new Set(keysIn(property).filter((key) => names.has(key))).size;
  const counts = properties.map(countIn);
  const most = Math.max(0, ...counts);
  const hasIds = features.every((feature) => feature?.id !== undefined);
  const best = properties.filter((_, p) => counts[p] === most && most > names.labels.length / 2);
  // A shapefile cuts names to ten characters.
  const cut = properties.find(
    (name) => name.length === 10 && looseName(names.column).startsWith(looseName(name)),
  );
  if (hasIds && cut === undefined && (best.length === 0 || countIn() >= most)) return undefined;
  const isClear = new Set(best.map((property) => keysIn(property).join())).size === 1;
  const found = cut ?? (isClear ? best[0] : undefined);
  const lack = `There is no property ${quote(names.column)} in ${source}`;
  if (found === undefined) {
    throw new InputError(
      `${lack} to label its features. The properties are ${quoteList(properties, 30)}.`,
      {
        code: "unknown-name",
        option,
        file,
      },
    );
  }
  const text = `${lack}, so its features were labelled by ${quote(found)}. For another, name it as the --by column.`;
  warnings.push(createWarning(text, { code: "guessed", option, file }));
  return found;
}
