import { InputError, quote, quoteList } from "@slowvary/problem";
import { indexOfName, keyOf, labelOf, type GeoFeature, type GeoJson } from "@slowvary/table";
import type { Links } from "./links.js";

interface Geometry {
  readonly type?: unknown;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
}

/** Each should be an array of corners. */
export function ringsOf(geometry: unknown): unknown[] {
  const { type, coordinates, geometries } = (geometry ?? {}) as Geometry;
  if (Array.isArray(geometries)) return geometries.flatMap(ringsOf);
  if (!Array.isArray(coordinates)) return [];
  return type === "Polygon" ? coordinates : type === "MultiPolygon" ? coordinates.flat() : [];
}

export function propertiesOf(features: readonly GeoFeature[]): string[] {
  return [...new Set(features.flatMap((feature) => Object.keys(feature?.properties ?? {})))];
}

function labelsOf(source: string, features: readonly GeoFeature[], by: string): string[] {
  const properties = propertiesOf(features);
  const property = properties[indexOfName(properties, by)];
  if (property === undefined && !features.every((feature) => feature?.id !== undefined)) {
    throw new InputError(
      `There is no property ${quote(by)} in ${source} to label its polygons. The properties are ${quoteList(properties, 30)}.`,
    );
  }
  return features.map((feature, f) => {
    const label = labelOf(property === undefined ? feature.id : feature?.properties?.[property]);
    if (label === "") throw new InputError(`${source}: feature ${f + 1} has no ${quote(by)}.`);
    return label;
  });
}

/** Polygons are neighbours if they share a corner, which is queen contiguity. */
export function polygonLinks(source: string, map: GeoJson, by: string): Links {
  const { features } = map;
  const labels = labelsOf(source, features, by);
  const owners = new Map<string, number[]>();
  const pairs = new Map<number, [string, string]>();
  features.forEach((feature, f) => {
    for (const corner of ringsOf(feature?.geometry).flat()) {
      const [x, y] = Array.isArray(corner) ? corner.map(Number) : [];
      if (!Number.isFinite(x + y)) {
        throw new InputError(
          `${source}: feature ${f + 1} has a corner that is not a pair of numbers.`,
        );
      }
      // Twelve digits forgive the rounding of a reprojection.
      const key = `${x.toPrecision(12)},${y.toPrecision(12)}`;
      const others = owners.get(key) ?? [];
      if (others.at(-1) === f) continue;
      for (const g of others) {
        if (keyOf(labels[g]) !== keyOf(labels[f])) {
          pairs.set(g * labels.length + f, [labels[g], labels[f]]);
        }
      }
      owners.set(key, [...others, f]);
    }
  });
  if (owners.size === 0) {
    throw new InputError(
      `There are no polygons in ${source}. For points, use --graph knn=K with --coordinates.`,
    );
  }
  return { source, labels, pairs: [...pairs.values()], map, warnings: [] };
}
