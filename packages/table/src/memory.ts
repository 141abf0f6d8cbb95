import { InputError, isList, quote } from "@slowvary/problem";
import { distinctNames } from "./names.js";
import { sampleSize, type Batch, type Row, type TableHead } from "./table.js";

/** The part of an Apache Arrow `Table` that is read. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: {
    readonly fields: readonly { readonly name: string; readonly type: unknown }[];
  };
  getChildAt(index: number): { get(row: number): unknown } | null;
}

/** An array of objects, an object of columns, or an Arrow table. */
export type TableData =
  readonly object[] | { readonly [column: string]: ArrayLike<unknown> } | ArrowTable;

export interface MemoryTable extends TableHead {
  readonly batches: Iterable<Batch>;
}

interface RowSource {
  readonly names: readonly string[];
  readonly length: number;
  rowAt(r: number): Row;
}

const BATCH_CELLS = 50_000;

export function tableInMemory(data: unknown, name?: string): MemoryTable {
  const { names, length, rowAt } = rowsOf(data);
  const slice = (first: number, count: number): Row[] =>
    Array.from({ length: Math.min(count, length - first) }, (_, k) => rowAt(first + k));
  function* batches(): Generator<Batch> {
    const size = Math.ceil(BATCH_CELLS / (names.length + 1));
    for (let first = 0; first < length; first += size) {
      const rows = slice(first, size);
      yield { rows, lines: rows.map((_, k) => first + k + 1) };
    }
  }
  const sample = slice(0, sampleSize(names.length));
  return { name, columns: distinctNames(names), sample, warnings: [], batches: batches() };
}

function rowsOf(data: unknown): RowSource {
  if (Array.isArray(data)) return rowsOfObjects(data);
  if (typeof data !== "object" || data === null) {
    throw new InputError(
      `A table must be an array of objects, an object of columns or an Arrow table, but is ${quote(data)}.`,
    );
  }
  const isArrow = typeof (data as Partial<ArrowTable>).getChildAt === "function";
  return isArrow ? rowsOfArrow(data as ArrowTable) : rowsOfColumns(data);
}

function rowsOfObjects(objects: readonly Record<string, unknown>[]): RowSource {
  // A row may leave out its missing values, so any row can bring a new column.
  const keys = new Set<string>();
  for (let r = 0; r < objects.length; r++) {
    const object = objects[r];
    if (typeof object !== "object" || object === null || isList(object)) {
      throw new InputError(
        `Row ${r + 1} must be an object of named values, but is ${quote(object)}.`,
        { code: "bad-row", row: r + 1 },
      );
    }
    for (const key of Object.keys(object)) keys.add(key);
  }
  const names = [...keys];
  const rowAt = (r: number): Row =>
    names.map((key) => (Object.hasOwn(objects[r], key) ? objects[r][key] : undefined));
  return { names, length: objects.length, rowAt };
}

function rowsOfColumns(data: object): RowSource {
  const names = Object.keys(data);
  const columns: ArrayLike<unknown>[] = Object.values(data);
  columns.forEach((column: unknown, c) => {
    if (!isList(column)) {
      throw new InputError(`Column ${quote(names[c])} must be an array, but is ${quote(column)}.`, {
        code: "bad-input",
        column: names[c],
      });
    }
    if (column.length !== columns[0].length) {
      throw new InputError(
        `Column ${quote(names[c])} has ${column.length} values, but ${quote(names[0])} has ` +
          `${columns[0].length}; they must be as many.`,
        { code: "bad-input", column: names[c] },
      );
    }
  });
  return {
    names,
    length: columns[0]?.length ?? 0,
    rowAt: (r) => columns.map((column) => column[r]),
  };
}

const ARROW = { decimal: 7, date: 8, time: 9, timestamp: 10 };

/** Arrow gives dates, times and decimals as bare numbers; only their type says what they are. */
function arrowConverter(type: unknown): (value: unknown) => unknown {
  const { typeId, scale = 0, unit = 0 } = type as { typeId: number; scale?: number; unit?: number };
  if (typeId === ARROW.decimal) return (value) => Number(`${String(value)}e${-scale}`);
  if (typeId === ARROW.date || typeId === ARROW.timestamp) return (ms) => new Date(Number(ms));
  if (typeId !== ARROW.time) return (value) => value;
  return (ticks) => new Date(Number(ticks) / 1000 ** (unit - 1)).toISOString().slice(11, 19);
}

function rowsOfArrow(table: ArrowTable): RowSource {
  const { fields } = table.schema;
  const readers = fields.map(({ type }, c) => {
    const [vector, convert] = [table.getChildAt(c), arrowConverter(type)];
    return (r: number): unknown => {
      const value = vector?.get(r) ?? null;
      return value === null ? null : convert(value);
    };
  });
  const names = fields.map(({ name }) => name);
  return { names, length: table.numRows, rowAt: (r) => readers.map((read) => read(r)) };
}
