import { printable } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import { RULES } from "../rules.js";
import { sampleSize, type Batch, type Row, type Table } from "../table.js";
import type { OpenOptions } from "./content.js";
import { unreadable, type RandomAccess } from "./file.js";
import { withSample } from "./frame.js";
import type { ParquetColumns, Values } from "./parquet/columns.js";

const BATCH = { rows: 2048, cells: 200_000 };

/** Decodes the columns in use, a page of each at a time. */
export async function parquetTable(
  name: string,
  file: RandomAccess,
  { used, rules }: OpenOptions,
): Promise<Table> {
  const { ParquetColumns } = await import("./parquet/columns.js");
  const refuse = (cause: unknown): never => {
    const reason = printable((cause as Error).message);
    throw unreadable(name, `is not a readable Parquet file: ${reason}.`, cause);
  };
  const source = await ParquetColumns.open(name, file, rules !== RULES.first).catch(refuse);
  const head = { name, columns: distinctNames(source.names), warnings: [] };
  const names = new Set(used?.({ ...head, sample: await firstRows(source) }) ?? head.columns);
  const indices = [...head.columns.keys()].filter((c) => names.has(head.columns[c]));

  async function* batches(): AsyncGenerator<Batch> {
    const cursors = indices.map((c) => new Cursor(source, c));
    const width = head.columns.length;
    const size = Math.min(BATCH.rows, Math.ceil(BATCH.cells / width));
    for (let first = 0; first < source.length; first += size) {
      const rows = emptyRows(Math.min(size, source.length - first), width);
      for (const cursor of cursors) await cursor.fill(rows).catch(refuse);
      yield { rows, lines: rows.map((_, k) => first + k + 1) };
    }
  }
  return withSample(head, batches());
}

function emptyRows(length: number, width: number): unknown[][] {
  const empty = new Array<unknown>(width).fill(undefined);
  return Array.from({ length }, () => empty.slice());
}

/** A sample of the flat columns, read one by one. One that cannot be read fails when it is used. */
async function firstRows(source: ParquetColumns): Promise<Row[]> {
  const width = source.names.length;
  const rows = emptyRows(Math.min(source.length, sampleSize(width)), width);
  for (let c = 0; c < width; c++) {
    if (!source.isFlat(c)) continue;
    const cursor = new Cursor(source, c);
    await cursor.fill(rows).catch(() => undefined);
    await cursor.close();
  }
  return rows;
}

/** Deals one column's values out to rows. */
class Cursor {
  private readonly pages: AsyncGenerator<Values>;
  private page: Values = [];
  private at = 0;

  constructor(
    source: ParquetColumns,
    private readonly column: number,
  ) {
    this.pages = source.pages(column);
  }

  async fill(rows: unknown[][]): Promise<void> {
    for (let r = this.copy(rows, 0); r < rows.length; r = this.copy(rows, r)) {
      const next = await this.pages.next();
      if (next.done) throw new Error("a column is cut short");
      [this.page, this.at] = [next.value, 0];
    }
  }

  async close(): Promise<void> {
    await this.pages.return(undefined);
  }

  /** Copies what is left of the page, from row `r` on, and gives the next row. */
  private copy(rows: unknown[][], r: number): number {
    const { page, column } = this;
    let { at } = this;
    while (r < rows.length && at < page.length) rows[r++][column] = page[at++];
    this.at = at;
    return r;
  }
}
