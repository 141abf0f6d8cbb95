import { quote } from "@slowvary/problem";
import { keyOf, type GeoJson } from "@slowvary/table";
import type { Point } from "./geometry.js";
import { checkEdgeCount } from "./limits.js";
import { badGraph, emptyLinks, type Links } from "./links.js";
import { pointsOf, regionsOf, ringsOf, type Region } from "./regions.js";
import type { VertexNames } from "./vertex-names.js";

/** Polygons are neighbours if their borders have a point in common, which is queen contiguity. */
export async function polygonLinks(
  map: GeoJson,
  names: VertexNames,
  file?: string,
): Promise<Links> {
  const links = emptyLinks(file, "the GeoJSON");
  const regions = regionsOf(map, names, links, "graph");
  const drawn = regions
    .map((region, f) => ({ label: region.label, rings: checkedRings(region, f, links, names) }))
    .filter(({ rings }) => rings.length > 0);
  if (drawn.length === 0) {
    throw badGraph(
      links,
      `There are no polygons in ${links.source}.`,
      "For points, use --graph knn=K with --coordinates.",
    );
  }

  const { Borders } = await import("./borders.js");
  const borders = new Borders(drawn.map(({ rings }) => rings));
  const keys = drawn.map(({ label }) => keyOf(label));
  // A table of several years has each polygon several times, and a pair needs finding only once.
  const joined = new Map(keys.map((key) => [key, new Set([key])]));
  drawn.forEach(({ label }, r) => {
    const own = joined.get(keys[r])!;
    for (const other of borders.touching(r, (s) => !own.has(keys[s]))) {
      own.add(keys[other]);
      joined.get(keys[other])!.add(keys[r]);
      links.pairs.push([drawn[other].label, label]);
    }
    checkEdgeCount(links.pairs.length / 2);
  });
  return { ...links, labels: regions.map(({ label }) => label), regions };
}

function checkedRings(
  { label, geometry }: Region,
  f: number,
  links: Links,
  names: VertexNames,
): Point[][] {
  const feature = `${links.source}: feature ${f + 1}`;
  if (label === "") throw badGraph(links, `${feature} has no ${quote(names.column)}.`);
  const rings = ringsOf(geometry).map((ring) => {
    const corners = pointsOf(ring);
    if (Array.isArray(ring) && corners.length === ring.length) return corners;
    throw badGraph(links, `${feature} has a corner that is not a pair of numbers.`);
  });
  return rings.filter(({ length }) => length > 0);
}
