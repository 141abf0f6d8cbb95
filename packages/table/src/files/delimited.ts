import { counted, LIMITS } from "@slowvary/problem";
import Papa from "papaparse";
import { errorAt, type Batch } from "../table.js";
import { LONGEST_ROW, rowTooLong } from "./lines.js";

/** In order of preference: a comma is the likeliest to be part of a value. */
const SEPARATORS = ["\t", ";", "|", ","];
const DIALECT_LINES = 300;

export interface Dialect {
  readonly separator: string;
  /** Whether spaces come between a separator and an opening quote. */
  readonly padded: boolean;
}

interface Parsed {
  readonly data: string[][];
  readonly errors: readonly Papa.ParseError[];
  readonly meta: { readonly cursor: number };
}

/** The line end, if the text has only one kind. It may stop in the middle of its last. */
function uniformLineEnd(text: string): "\n" | "\r\n" | undefined {
  if (!text.includes("\r")) return "\n";
  for (let at = 0; ;) {
    const [cr, lf] = [text.indexOf("\r", at), text.indexOf("\n", at)];
    if (lf < 0) return cr < 0 || cr === text.length - 1 ? "\r\n" : undefined;
    if (cr < 0 || cr !== lf - 1) return undefined;
    at = lf + 1;
  }
}

/** Mends what Papa Parse would misread: lone carriage returns, and spaces before a quote. */
function tidy(text: string, { separator, padded }: Dialect): string {
  if (!padded && uniformLineEnd(text)) return text;
  const opening = `(?<=^|[\\r\\n${separator}])${padded ? " *" : ""}`;
  const pattern = new RegExp(`${opening}("[^"]*(?:""[^"]*)*"?)|\\r(?=[^\\n])`, "g");
  return text.replace(pattern, (_, quoted?: string) => quoted ?? "\n");
}

/** Parses a tidied text; unless it is `whole`, without the row that no line end closes. */
function parse(text: string, delimiter: string, whole = false): Parsed {
  const newline = uniformLineEnd(text);
  const parser = new Papa.Parser({ delimiter, newline: newline ?? "\n" });
  const parsed: Parsed = parser.parse(text, 0, !whole);
  for (const row of newline ? [] : parsed.data) {
    const last = row[row.length - 1];
    if (last.endsWith("\r")) row[row.length - 1] = last.slice(0, -1);
  }
  return parsed;
}

/** The dialect that gives the most of the first rows one same number of cells. */
export function detectDialect(head: string): Dialect {
  const top = `${head.split("\n", DIALECT_LINES).join("\n")}\n`;
  const declared = /^"?sep=([\t;|,])/i.exec(top)?.[1];
  const present = SEPARATORS.filter((separator) => separator === "," || top.includes(separator));
  const candidates = (declared ? [declared] : present).map((separator) => {
    const padded = new RegExp(`[${separator}] +"[^\\s${separator}]`).test(head);
    const dialect = { separator, padded };
    const counts = new Map<number, number>();
    for (const { length } of parse(tidy(top, dialect), separator).data) {
      if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    }
    return { dialect, score: Math.max(separator === "," ? 0.5 : 0, ...counts.values()) };
  });
  return candidates.reduce((best, next) => (next.score > best.score ? next : best)).dialect;
}

/** Every line of a delimited file as cells, a chunk at a time. */
export async function* delimitedRows(
  file: { readonly name: string },
  chunks: AsyncIterable<string>,
  dialect: Dialect,
): AsyncGenerator<Batch> {
  let pending = "";
  let line = 0;

  function quoteError(row: number, rest: string, message: string): Error {
    const before = parse(`${rest}\n`, dialect.separator).data.at(-1)?.length ?? 1;
    return errorAt(file, row, undefined, `the quote that opens column ${before} ${message}`, {
      code: "bad-row",
    });
  }

  function unclosed(): Error {
    const opening = parse(pending, dialect.separator, true).errors[0]?.index;
    if (opening !== undefined) {
      return quoteError(line + 1, pending.slice(0, opening - 1), "is never closed.");
    }
    return rowTooLong(file, line + 1);
  }

  function take(): Batch {
    const text = tidy(pending, dialect);
    const { data: rows, errors, meta } = parse(text, dialect.separator);
    // An error in the unfinished last row may be just the chunk's end.
    const error = errors.find(({ row = 0 }) => row < rows.length);
    if (error) {
      const advice = 'is not closed where the cell ends. Write a quote inside a cell as two ("").';
      throw quoteError(line + 1 + error.row!, text.slice(0, error.index! - 1), advice);
    }
    if (meta.cursor > LIMITS.cell) checkCells(file, rows, line);
    pending = text.slice(meta.cursor);
    return { rows, lines: rows.map(() => ++line) };
  }

  let needed = 0;
  for await (const chunk of chunks) {
    pending += chunk;
    if (pending.length < needed) continue;
    yield take();
    if (pending.length > LONGEST_ROW) throw unclosed();
    // Waiting for twice as much keeps a very long row from being parsed again for every chunk.
    needed = 2 * pending.length;
  }
  if (pending === "") return;
  if (!pending.endsWith("\n")) pending += "\n";
  yield take();
  if (pending !== "") throw unclosed();
}

function checkCells(file: { readonly name: string }, rows: string[][], line: number): void {
  rows.forEach((row, r) => {
    const c = row.findIndex((cell) => cell.length > LIMITS.cell);
    if (c < 0) return;
    const limit = counted(LIMITS.cell, "character");
    const message = `the cell in column ${c + 1} is longer than ${limit}, which is the limit. Shorten it, or remove the column.`;
    throw errorAt(file, line + r + 1, undefined, message, { code: "too-large" });
  });
}
