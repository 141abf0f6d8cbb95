import { createWarning, quote, quoteList } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import { errorAt, nameOf, type Batch, type Row, type Table } from "../table.js";
import { keepRows } from "./batches.js";
import { peek } from "./file.js";
import { frameTable, withSample } from "./frame.js";
import type { FrameOptions, GridSource } from "./framing.js";
import { parseJson } from "./json.js";
import { rowsByLine } from "./lines.js";

type Named = GridSource & { readonly name: string };
type Fields = Readonly<Record<string, unknown>>;

/** The columns are the keys among this many first cells. */
const KEYED_CELLS = 500_000;

const NAMED_SO = /\.(jsonl|ndjson)(\.gz)?$/i;

/** From the first line that is neither blank nor a comment, which starts with # or //. */
function pastComments(text: string): string {
  let rest = text.trimStart();
  while (/^(#|\/\/)/.test(rest)) rest = rest.slice(rest.search(/[\r\n]|$/)).trimStart();
  return rest;
}

/** Whether the name says so and some line opens an object, so that a bad line is a fault. */
export function isMeantAsJsonLines(name: string, head: string): boolean {
  return NAMED_SO.test(name) && /^[ \t]*\{/m.test(head);
}

/** Whether the first line is a whole object or array, and another follows or the name says so. */
export function isJsonLines(name: string, head: string): boolean {
  const text = pastComments(head);
  if (!/^[{[]/.test(text)) return false;
  const end = text.search(/[\r\n]|$/);
  const continues = /^[{[]/.test(pastComments(text.slice(end)));
  if (!continues && !(NAMED_SO.test(name) && text[0] === "{")) return false;
  try {
    const first = parseJson(name, text.slice(0, end)) as Fields;
    return continues || !Object.values(first).some(Array.isArray);
  } catch {
    return false;
  }
}

/** Streams a file with an object or an array on each line. */
export async function jsonLinesTable(
  source: Named,
  chunks: AsyncIterable<string>,
  options: FrameOptions,
): Promise<Table> {
  let holdsArrays: boolean | undefined;
  const keys = new Set<string>();
  /** An array is its row. An object is the one cell of a row, until the columns are known. */
  function rowOf(text: string, line: number): Row {
    if (pastComments(text) === "") return [];
    const value = parseJson(source.name, text, line);
    holdsArrays ??= Array.isArray(value);
    if (typeof value !== "object" || value === null || Array.isArray(value) !== holdsArrays) {
      const message = `the line must hold ${holdsArrays ? "an array" : "an object"}, as the first does, but holds ${quote(value)}.`;
      throw errorAt(source, line, undefined, message, { code: "bad-row" });
    }
    if (Array.isArray(value)) return value;
    const fields = fieldsOf(value as Fields);
    // Keys that are data, and so never repeat, must not fill the memory.
    for (const key in fields) if (keys.size < KEYED_CELLS) keys.add(key);
    return [fields];
  }
  const cellsIn = ({ rows }: Batch): number => rows.length * (keys.size + 1);
  const { all } = await peek(rowsByLine(source, chunks, rowOf), cellsIn, KEYED_CELLS);
  if (holdsArrays) return frameTable(source, all, options);
  const names = [...keys];
  return withSample(
    { ...source, columns: distinctNames(names) },
    objectRows(source, all, names, keys),
  );
}

/** A line may be a GeoJSON feature. */
function fieldsOf(object: Fields): Fields {
  const isFeature = object.type === "Feature" && "geometry" in object;
  return isFeature ? ((object.properties ?? {}) as Fields) : object;
}

async function* objectRows(
  source: Named,
  batches: AsyncIterable<Batch>,
  names: readonly string[],
  keys: ReadonlySet<string>,
): AsyncGenerator<Batch> {
  const rowOf = (fields: Fields): Row =>
    names.map((key) => (Object.hasOwn(fields, key) ? fields[key] : undefined));
  for await (const batch of batches) {
    const { rows, lines } = keepRows(batch, (row) => row.length > 0);
    if (rows.length > 0) yield { rows: rows.map(([fields]) => rowOf(fields as Fields)), lines };
  }
  const late = [...keys].slice(names.length);
  if (late.length === 0) return;
  source.warnings.push(
    createWarning(
      `${nameOf(source)}: left out ${quoteList(late)}, which the first lines lack. ` +
        "To read such a key, give it in the first line, as null if need be.",
      { code: "left-out-columns", file: source.name },
    ),
  );
}
