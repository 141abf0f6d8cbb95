import { InputError, printable, quote, quoteList } from "@slowvary/problem";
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

const sourceName = (file?: string): string =>
  file === undefined ? "the GeoJSON" : printable(file);

function labelsOf(features: readonly GeoFeature[], by: string, file?: string): string[] {
  const source = sourceName(file);
  const properties = propertiesOf(features);
  const property = properties[indexOfName(properties, by)];
  if (property === undefined && !features.every((feature) => feature?.id !== undefined)) {
    throw new InputError(
      `There is no property ${quote(by)} in ${source} to label its polygons. The properties are ${quoteList(properties, 30)}.`,
      { code: "unknown-name", option: "graph", file },
    );
  }
  return features.map((feature, f) => {
    const label = labelOf(property === undefined ? feature.id : feature?.properties?.[property]);
    if (label === "")
      throw new InputError(`${source}: feature ${f + 1} has no ${quote(by)}.`, {
        code: "bad-graph",
        option: "graph",
        file,
      });
    return label;
  });
}

/** Polygons are neighbours if they share a corner, which is queen contiguity. */
export function polygonLinks(map: GeoJson, by: string, file?: string): Links {
  const source = sourceName(file);
  const { features } = map;
  const labels = labelsOf(features, by, file);
  const owners = new Map<string, number[]>();
  const pairs = new Map<number, [string, string]>();
  features.forEach((feature, f) => {
    for (const corner of ringsOf(feature?.geometry).flat()) {
      const [x, y] = Array.isArray(corner) ? corner.map(Number) : [];
      if (!Number.isFinite(x + y)) {
        throw new InputError(
          `${source}: feature ${f + 1} has a corner that is not a pair of numbers.`,
          { code: "bad-graph", option: "graph", file },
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
    throw new InputError(`There are no polygons in ${source}.`, {
      code: "bad-graph",
      option: "graph",
      file,
      advice: "For points, use --graph knn=K with --coordinates.",
    });
  }
  return { source, file, labels, pairs: [...pairs.values()], map, warnings: [] };
}
