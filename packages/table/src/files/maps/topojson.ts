import { createWarning, InputError, quote, quoteList } from "@slowvary/problem";
import type { GeoFeature } from "../../geojson.js";
import { indexOfName } from "../../names.js";
import { nameOf } from "../../table.js";
import type { Content, OpenOptions } from "../content.js";
import { unreadable } from "../file.js";
import { countWanted } from "../header.js";

interface Layer {
  readonly properties?: object | null;
  readonly geometries?: readonly Layer[];
}

export function isTopology(json: unknown): boolean {
  const { type, objects } = (json ?? {}) as { type?: unknown; objects?: unknown };
  return type === "Topology" && typeof objects === "object" && objects !== null;
}

/** One layer as GeoJSON: that named by `sheet`, or with most of the wanted properties, or the finest. */
export async function openTopology(
  name: string,
  topology: unknown,
  { sheet, wanted = [] }: OpenOptions,
): Promise<Content> {
  const { feature } = await import("topojson-client");
  const { objects } = topology as { objects: Record<string, Layer> };
  const names = Object.keys(objects);
  if (sheet !== undefined && indexOfName(names, sheet) < 0) {
    throw new InputError(
      `There is no layer ${quote(sheet)} in ${nameOf({ name })}. The layers are ${quoteList(names)}.`,
      { code: "unknown-name", option: "sheet", file: name },
    );
  }
  try {
    const layers = names.map((key) => {
      const shapes = objects[key].geometries ?? [objects[key]];
      const score = countWanted(Object.keys(shapes[0]?.properties ?? {}), wanted);
      return { key, shapes, score };
    });
    const { key, shapes } =
      sheet === undefined
        ? layers.toSorted((a, b) => b.score - a.score || b.shapes.length - a.shapes.length)[0]
        : layers[indexOfName(names, sheet)];
    const features = shapes.map((shape): GeoFeature => feature(topology, shape));
    const guess = createWarning(
      `${nameOf({ name })}: read only the layer ${quote(key)} of ${quoteList(names)}; for the table, --sheet picks another.`,
      { code: "guessed", option: "sheet", file: name },
    );
    const warnings = sheet === undefined && names.length > 1 ? [guess] : [];
    return { name, kind: "json", json: { type: "FeatureCollection", features }, warnings };
  } catch (cause) {
    throw unreadable(
      name,
      "is not valid TopoJSON: it lacks objects, or arcs that they name.",
      cause,
    );
  }
}
