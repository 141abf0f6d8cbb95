import { counted, InputError, quote } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import { errorAt, nameOf, sampleSize } from "../table.js";
import type { Batch, Row, Table, TableHead } from "../table.js";
import { textOf } from "../values/labels.js";
import { keepRows, peekRows } from "./batches.js";
import { Footer } from "./footer.js";
import { Framing, type FrameOptions, type GridSource } from "./framing.js";
import { filledWidth, HEADER_DEPTH, isBlank, startsLikeValue } from "./header.js";
import { findHeading } from "./heading.js";
import { withoutSubtotals } from "./subtotals.js";

export type { FrameOptions };

/** Finds the table in a grid of cells: below any title and units, and without its totals and notes. */
export async function frameTable(
  source: GridSource,
  grid: Table["batches"],
  options: FrameOptions,
): Promise<Table> {
  const framing = new Framing(source, options);
  const isFilled = (row: Row): boolean => startsLikeValue(row[0]) || !row.every(isBlank);
  const { top, all } = await peekRows(filtered(grid, isFilled), 2 * HEADER_DEPTH);
  if (top.rows.length === 0)
    throw new InputError(`${nameOf(source)} is empty.`, { code: "no-data", file: source.name });

  const { names, start, repeated } = findHeading(top, framing);
  const { name, separator, warnings } = source;
  const table = { name, separator, warnings, columns: columnsOf(names, framing) };
  const headerLine = top.lines[start - 1] ?? 0;
  const isHeader = matcherOf(repeated);
  // Files joined with `cat` repeat their header.
  let body = filtered(all, (row, line) => line > headerLine && !isHeader(row));
  if (!framing.options.allRows) {
    body = withoutFooter(body, new Footer(names.length, top.rows.slice(start), framing));
    if (!framing.isFirstEdition) body = withoutSubtotals(body, names.length, framing);
  }
  return withSample(table, checked(table, body, filledWidth(names)));
}

export async function withSample(
  head: Omit<TableHead, "sample">,
  batches: Table["batches"],
): Promise<Table> {
  const { top, all } = await peekRows(batches, sampleSize(head.columns.length));
  return { ...head, sample: top.rows, batches: all };
}

function columnsOf(names: readonly string[], framing: Framing): string[] {
  const columns = distinctNames(names);
  const repeated = columns.find(
    (name, c) => !isBlank(names[c]) && name !== names[c].normalize().trim(),
  );
  if (repeated) {
    framing.warn(`two columns have the same name, so the later one is called ${quote(repeated)}.`, {
      code: "guessed",
      column: repeated,
    });
  }
  return columns;
}

function matcherOf(header: readonly string[]): (row: Row) => boolean {
  const last = filledWidth(header) - 1;
  return (row) => row[last] === header[last] && header.every((name, c) => textOf(row[c]) === name);
}

async function* filtered(
  batches: Table["batches"],
  keeps: (row: Row, line: number) => boolean,
): AsyncGenerator<Batch> {
  for await (const batch of batches) yield keepRows(batch, keeps);
}

async function* withoutFooter(
  batches: AsyncIterable<Batch>,
  footer: Footer,
): AsyncGenerator<Batch> {
  for await (const batch of batches) yield footer.pass(batch);
  yield footer.finish();
}

/** The batches that have rows, each of which has a cell for the first `least` columns. */
async function* checked(
  table: Omit<TableHead, "sample">,
  batches: AsyncIterable<Batch>,
  least: number,
): AsyncGenerator<Batch> {
  const width = table.columns.length;
  for await (const batch of batches) {
    batch.rows.forEach((row, r) => {
      if (row.length !== width) checkWidth(table, row, batch.lines[r], least);
    });
    if (batch.rows.length > 0) yield batch;
  }
}

function checkWidth(table: Omit<TableHead, "sample">, row: Row, line: number, least: number): void {
  const { columns, separator } = table;
  if (row.length >= least && filledWidth(row) <= columns.length) return;
  const counts = `the row has ${counted(row.length, "cell")}, but the header has ${columns.length}.`;
  if (row.length < least) {
    throw errorAt(table, line, columns[row.length], `${counts} Is it cut short?`, {
      code: "bad-row",
    });
  }
  const advice = separator ? ` A cell that holds ${quote(separator)} must be in quotes.` : "";
  throw errorAt(table, line, columns.at(-1), counts + advice, { code: "bad-row" });
}
