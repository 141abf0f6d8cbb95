import { sampleSize, type Batch, type Row, type Table } from "@slowvary/table";
import { rowsWithin, type Capacity } from "@slowvary/statistics";
import type { Typed } from "./dialects.js";
import { cellOf, type Source, type SourceColumn } from "./source.js";
import { double } from "./text.js";

/** What is asked of the rows. */
export interface Selection {
  readonly columns: readonly SourceColumn[];
  readonly target: SourceColumn;
  /** The columns whose cells are labels, whatever their type. */
  readonly labelled: ReadonlySet<string>;
  readonly group?: SourceColumn;
  readonly isBinned: boolean;
  readonly seed: number;
}

/** Rows of the query's result. After its cells, each has its own hash and that of its group. */
export interface Sample extends Table {
  readonly batches: readonly Batch[];
  readonly rows: readonly Row[];
  readonly isWhole: boolean;
  readonly hashOf: (row: Row) => number;
  readonly groupOf: (row: Row) => number;
  /** The same two, as SQL. */
  readonly rowHash: string;
  readonly groupHash: string;
}

/** So many columns tell rows apart, and are within what a call in Trino takes. */
const MOST_HASHED = 100;
/** With fewer distinct rows than this share, a hash would take many copies of each and miss the rest. */
const LEAST_DISTINCT = 0.25;
const BATCH_CELLS = 50_000;

/** The rows with the least hashes: a seeded sample that the order of the scan cannot change. */
export async function drawSample(
  source: Source,
  selection: Selection,
  capacity: Capacity,
): Promise<Sample> {
  const most = rowsWithin(capacity, selection.columns.length);
  const draw = (seed: string): Promise<Sample> =>
    select(source, selection, { step: "sampling", seed, most });
  const sample = await draw(double(selection.seed));
  const distinct = new Set(sample.rows.map(sample.hashOf)).size;
  return sample.isWhole || distinct >= LEAST_DISTINCT * most ? sample : draw("random()");
}

/** All the rows, if they are within the capacity. The engine stops at the first beyond it. */
export function fetchRows(
  source: Source,
  selection: Selection,
  capacity: Capacity,
): Promise<Sample> {
  const most = rowsWithin(capacity, selection.columns.length);
  return select(source, selection, { step: "fetching", seed: double(selection.seed), most });
}

async function select(
  source: Source,
  { columns, target, labelled, group, seed: number }: Selection,
  query: { step: "sampling" | "fetching"; seed: string; most: number },
): Promise<Sample> {
  const { dialect, table } = source;
  const hashed: Typed[] = [target, ...columns.filter((column) => column !== target)];
  const rowHash = dialect.hash(hashed.slice(0, MOST_HASHED), query.seed);
  const groupHash = group
    ? dialect.hash([{ holds: "text", value: group.text, text: group.text }], double(number))
    : double(0);
  const cells = columns.map(({ name, holds, value, text }) =>
    holds === "boolean" || labelled.has(name) ? text : value,
  );
  // A row with no target comes after every hash, and so takes a place only if there is one to spare.
  const delay = `CASE WHEN ${target.value} IS NULL THEN ${double(2 ** 53)} ELSE 0e0 END`;
  const list = [...cells, rowHash, groupHash, delay].map((own, c) => `${own} AS s${c}`);
  const n = columns.length;
  const end =
    query.step === "sampling"
      ? dialect.least(`s${n} + s${n + 2}`, query.most + 1)
      : `LIMIT ${query.most + 1}`;
  const found = await source.pass(
    query.step,
    `SELECT * FROM (SELECT ${list.join(", ")} FROM ${table}) AS drawn ${end}`,
  );
  const isWhole = found.length <= query.most;
  const rankOf = (row: readonly unknown[]): number => (row[n] as number) + (row[n + 2] as number);
  found.sort((a, b) => rankOf(a) - rankOf(b));
  const rows: unknown[][] = isWhole ? found : found.slice(0, query.most);
  columns.forEach((column, c) => {
    if (column.holds === "moment")
      found.forEach((row) => ((row as unknown[])[c] = cellOf(column, row[c])));
  });
  return {
    ...tableOf(columns, rows),
    separator: source.separator,
    rows,
    isWhole,
    rowHash,
    groupHash,
    hashOf: (row) => row[n] as number,
    groupOf: (row) => row[n + 1] as number,
  };
}

/** The rows of a query have no order, and so no numbers. */
function tableOf(
  columns: readonly SourceColumn[],
  rows: readonly Row[],
): Table & Pick<Sample, "batches"> {
  const size = Math.ceil(BATCH_CELLS / columns.length);
  const batches = Array.from({ length: Math.ceil(rows.length / size) }, (_, k) => {
    const own = rows.slice(k * size, (k + 1) * size);
    return { rows: own, lines: own.map(() => NaN) };
  });
  return {
    columns: columns.map(({ name }) => name),
    sample: rows.slice(0, sampleSize(columns.length)),
    warnings: [],
    batches,
  };
}
