import { InputError, printable } from "@slowvary/problem";
import { isGeoJson } from "../geojson.js";
import { tableInMemory } from "../memory.js";
import { nameOf, type Table } from "../table.js";

/** Python writes NaN and Infinity, which JSON lacks. The number 1e999 parses as an infinity. */
function withoutPythonNumbers(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\b(?:NaN|Infinity)\b/g, (token) =>
    token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token,
  );
}

/** Where parsing failed, or -1. V8 gives a position, or the ten characters on either side. */
function positionOf(message: string, text: string): number {
  const [, token, before, excerpt, after] =
    /^Unexpected token '(.)', (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (excerpt === undefined) return Number(/position (\d+)/.exec(message)?.[1] ?? -1);
  if (before) return (after ? text.indexOf(excerpt) : text.length - excerpt.length) + 10;
  return after ? excerpt.length - 10 : text.indexOf(token);
}

export function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const mended = withoutPythonNumbers(text);
    if (mended !== text) return parseJson(name, mended);
    const { message } = cause as Error;
    const position = positionOf(message, text);
    const line = position < 0 ? "" : `, line ${text.slice(0, position).split(/\r\n?|\n/).length},`;
    const reason = printable(message.replace(/ is not valid JSON$/, "").replace(/\s+/g, " "));
    throw new InputError(`${nameOf({ name })}${line} is not valid JSON: ${reason}.`, {
      code: "unreadable-file",
      file: name,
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
    { code: "unreadable-file", file: name },
  );
}
