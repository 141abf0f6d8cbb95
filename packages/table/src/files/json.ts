import { InputError, printable } from "@slowvary/problem";
import { tableInMemory } from "../memory.js";
import { nameOf, type Table } from "../table.js";

export interface GeoFeature {
  readonly id?: unknown;
  readonly properties?: Readonly<Record<string, unknown>> | null;
  readonly geometry?: unknown;
}

/** The part of a GeoJSON FeatureCollection that is read. */
export interface GeoJson {
  readonly type: "FeatureCollection";
  readonly features: readonly GeoFeature[];
}

export function isGeoJson(value: unknown): value is GeoJson {
  const { type, features } = (value ?? {}) as Partial<GeoJson>;
  return type === "FeatureCollection" && Array.isArray(features);
}

export function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && `, line ${text.slice(0, +position).split(/\r\n?|\n/).length},`;
    const reason = printable(message.replace(/\s+/g, " "));
    throw new InputError(`${nameOf({ name })}${line ?? ""} is not valid JSON: ${reason}.`, {
      cause,
    });
  }
}

/** The properties of GeoJSON features, an array of objects, or an object of columns. */
export function jsonTable(json: unknown, name?: string): Table {
  if (isGeoJson(json)) {
    const rows = json.features.map((f) => f?.properties ?? {});
    return { ...tableInMemory(rows, name), map: json };
  }
  if (name === undefined || Array.isArray(json) || Object.values(json ?? {}).every(Array.isArray)) {
    return tableInMemory(json, name);
  }
  throw new InputError(
    `${nameOf({ name })} is JSON, but not a GeoJSON FeatureCollection, an array of objects or saved statistics.`,
  );
}
