import {
  collect,
  delimitedRows,
  detectDialect,
  isJsonLines,
  looksNumeric,
  sampleSize,
  tableOf,
  textOf,
} from "@slowvary/table";
import type { Batch, Content, Row, Table } from "@slowvary/table";
import type { VertexNames } from "./vertex-names.js";

/** A graph's file as rows of cells. Its first row, which gives `columns`, may be no header. */
export interface Sheet extends Table {
  /** The first row's cells, with "" for a blank. */
  readonly top: Row;
}

type Text = Extract<Content, { kind: "text" }>;

const COMMENT = /^\s*[#%]/;
/** In quotes, in braces as NetworkX writes an edge's attributes, or bare. */
const WORD = /"([^"]*)"|\{.*\}|\S+/g;

/** The words of each line that has any. */
export function wordsByLine(text: string): Batch {
  const [rows, lines]: [Row[], number[]] = [[], []];
  text.split(/\r\n?|\n/).forEach((line, k) => {
    if (COMMENT.test(line) || line.trim() === "") return;
    rows.push(Array.from(line.matchAll(WORD), ([word, quoted]) => quoted ?? word));
    lines.push(k + 1);
  });
  return { rows, lines };
}

export async function wholeText(content: Text): Promise<string> {
  return (await collect(content, content.chunks)).join("");
}

/** Rows that are taken as they stand, with no search for a header. */
export function bareSheet(
  head: Pick<Table, "name" | "separator" | "warnings">,
  grid: Batch[],
): Sheet {
  const batches = grid.map(withoutBlanks).filter(({ rows }) => rows.length > 0);
  const [{ rows: [first = [], ...rows], lines } = { rows: [], lines: [] }, ...rest] = batches;
  const body = [{ rows, lines: lines.slice(1) }, ...rest];
  const size = sampleSize(first.length);
  const sample = body.flatMap((batch) => batch.rows.slice(0, size)).slice(0, size);
  const filled = (row: Row): number => row.findLastIndex((cell) => !isBlank(cell)) + 1;
  const width = Math.max(filled(first), ...sample.map(filled));
  // R writes no cell above its row names.
  const isShort = sample.length > 1 && sample.every((row) => filled(row) === first.length + 1);
  const top = isShort ? ["", ...first] : first.slice(0, width);
  const columns = top.map((cell, c) => textOf(cell).trim() || `column ${c + 1}`);
  return { ...head, top, columns, sample, batches: body };
}

export const isBlank = (cell: unknown): boolean => textOf(cell).trim() === "";

function withoutBlanks({ rows, lines }: Batch): Batch {
  const kept = rows.map((row) => !row.every(isBlank));
  return { rows: rows.filter((_, r) => kept[r]), lines: lines.filter((_, r) => kept[r]) };
}

/** A table needs a header of names, but a graph's file often starts with numbers or labels. */
export async function sheetOf(content: Content, names: VertexNames): Promise<Sheet> {
  if (content.kind === "text" && !isJsonLines(content.name, content.head)) {
    const { name, head, chunks, warnings } = content;
    const filled = head.split(/\r\n?|\n/, 50).filter((line) => line.trim());
    const lines = filled.filter((line) => !COMMENT.test(line));
    if (lines.length > 0 && !lines.some((line) => /[,;|\t]/.test(line.replace(/\{.*/, "")))) {
      return bareSheet({ name, warnings }, [wordsByLine(await wholeText(content))]);
    }
    const dialect = detectDialect(head);
    const cellsOf = (line = ""): string[] => line.replaceAll('"', "").split(dialect.separator);
    const cells = cellsOf(lines[0]);
    // "#,from,to" is a header, and no comment.
    const hasHeader =
      cells.length > 2 && cellsOf(filled[filled.indexOf(lines[0]) - 1]).length === cells.length;
    const areNumbers =
      cells.filter(looksNumeric).length > 1 && cells.every((c) => isBlank(c) || looksNumeric(c));
    if (!hasHeader && (areNumbers || cells.slice(0, 2).some((cell) => names.has(cell)))) {
      const grid: Batch[] = [];
      for await (const { rows, lines } of delimitedRows({ name }, chunks, dialect)) {
        grid.push({ rows: rows.map((row) => (COMMENT.test(textOf(row[0])) ? [] : row)), lines });
      }
      return bareSheet({ name, separator: dialect.separator, warnings }, grid);
    }
  }
  const table = await tableOf(content);
  return {
    ...table,
    top: table.columns.map((name, c) => (name === `column ${c + 1}` ? "" : name)),
  };
}

/** A weight as a number, or NaN. Only whether it is 0 or 1 matters, which either decimal mark shows. */
export function weightOf(cell: unknown): number {
  if (cell === "0") return 0;
  const text = textOf(cell).trim();
  if (/^(true|false|yes|no|t|f|y|n)$/i.test(text)) return Number(/^[ty]/i.test(text));
  return Number((/^\{.*weight['"]: *([^,}]+)/.exec(text)?.[1] ?? text).replace(",", ".") || NaN);
}
