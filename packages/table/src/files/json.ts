import { InputError, printable } from "@slowvary/problem";
import { isGeoJson } from "../geojson.js";
import { tableInMemory } from "../memory.js";
import { nameOf, type Row, type Table } from "../table.js";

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

/** Far beyond any table, map or model, and far below what overflows the stack. */
const DEEPEST = 500;
const [QUOTE, BACKSLASH] = [34, 92];

function checkDepth(name: string, text: string): void {
  let depth = 0;
  for (let k = 0; k < text.length && depth <= DEEPEST; k++) {
    const code = text.charCodeAt(k);
    if (code === QUOTE) {
      while (++k < text.length && text.charCodeAt(k) !== QUOTE) {
        if (text.charCodeAt(k) === BACKSLASH) k++;
      }
    } else if (code === 91 || code === 123) depth++;
    else if (code === 93 || code === 125) depth--;
  }
  if (depth <= DEEPEST) return;
  throw new InputError(
    `${nameOf({ name })} is JSON nested more than ${DEEPEST} deep, which is the limit. Save it as a flat table.`,
    { code: "too-large", file: name },
  );
}

/** Parses a file, or with `lineNumber` one line of it. */
export function parseJson(name: string, text: string, lineNumber?: number): unknown {
  if (text.length > DEEPEST) checkDepth(name, text);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const mended = withoutPythonNumbers(text);
    if (mended !== text) return parseJson(name, mended, lineNumber);
    const { message } = cause as Error;
    const position = positionOf(message, text);
    const found = position < 0 ? undefined : text.slice(0, position).split(/\r\n?|\n/).length;
    const line = (lineNumber ?? found) ? `, line ${lineNumber ?? found},` : "";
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
    `${nameOf({ name })} is JSON, but not a GeoJSON FeatureCollection, an array of rows or saved statistics.`,
    { code: "unreadable-file", file: name },
  );
}

/** The rows of an array of arrays, with the header first, or of pandas' `columns` and `data`. */
export function jsonGrid(json: unknown): Row[] | undefined {
  if (isGrid(json)) return json;
  const { columns, data, values } = (json ?? {}) as Record<string, unknown>;
  if (Array.isArray(columns) && isGrid(data)) return [columns, ...data];
  // As Google Sheets gives a range.
  return isGrid(values) && "majorDimension" in (json as object) ? values : undefined;
}

function isGrid(value: unknown): value is Row[] {
  return Array.isArray(value) && value.length > 0 && value.every(Array.isArray);
}
