import { InputError, quote, type Warning } from "@slowvary/problem";
import { chooseFeatures, readStatistics, readTableOptions } from "@slowvary/statistics";
import type { TableStatistics } from "@slowvary/statistics";
import {
  looksNumeric,
  Missing,
  openPath,
  openTable,
  readReadOptions,
  sheetNames,
  textOf,
} from "@slowvary/table";
import type { ReadOptions, Table } from "@slowvary/table";
import { FewValues } from "./few-values.js";

export interface ColumnPreview {
  readonly name: string;
  readonly kind: TableStatistics["columns"][number]["kind"];
  /** Whether the library would make it a feature unasked. Dates and identifiers are left out. */
  readonly usual: boolean;
  /** The first few different cells, as the file has them. */
  readonly first: readonly string[];
  /** Its two values, if it has just two in the rows that were counted. */
  readonly outcomes?: readonly string[];
  /** The rest is of the sample. Whether it has times in more than one hour of the day. */
  readonly hourly: boolean;
  readonly missing: number;
  readonly mean?: number;
  readonly levels?: number;
}

/** How files were read. */
export interface Preview {
  readonly separator?: string;
  /** Of a workbook that has several. */
  readonly sheets?: readonly string[];
  readonly columns: readonly ColumnPreview[];
  /** How many of the first rows the columns were judged on. */
  readonly sampled: number;
  readonly rows: number;
  /** Whether `rows` is all of them. */
  readonly complete: boolean;
  readonly warnings: readonly Warning[];
}

/** Counting stops here, so that a huge file opens at once. */
const MOST_CELLS = 3_000_000;
const CELLS_SHOWN = 4;

export async function previewFiles(files: readonly File[], options: ReadOptions): Promise<Preview> {
  const settings = readReadOptions(options);
  let first: Table | undefined;
  let rows = 0;
  let complete = true;
  const warnings: Warning[] = [];
  const few = new FewValues(new Missing(settings.missing));
  for (const file of files) {
    const table = await openTable(file, settings);
    first ??= table;
    for await (const batch of table.batches) {
      complete = rows * table.columns.length < MOST_CELLS;
      if (!complete) break;
      rows += batch.rows.length;
      few.add(table.columns, batch.rows);
    }
    warnings.push(...table.warnings);
    if (!complete) break;
  }
  // A workbook may open at its cover sheet, and the page must then get to offer the others.
  const several = options.sheet !== undefined || warnings.some(({ option }) => option === "sheet");
  const sheets = several ? await sheetNames(files[0]) : undefined;
  if (!sheets) checkUsable(files[0].name, first!.columns, rows);
  const { separator, sample } = first!;
  const columns: ColumnPreview[] = [];
  for (const [c, name] of first!.columns.entries()) {
    const cells = sample.map((row) => row[c]);
    const shown = [...new Set(cells.map(briefly))].slice(0, CELLS_SHOWN);
    const found = await judge(name, cells, options);
    const hourly = found.kind === "date" && (await hasHours(cells, options));
    columns.push({ name, first: shown, hourly, ...found, outcomes: few.pairOf(name) });
  }
  return { separator, sheets, columns, sampled: sample.length, rows, complete, warnings };
}

/** A workbook's numbers have 17 digits, of which its author saw a few. */
function briefly(cell: unknown): string {
  const fraction = typeof cell === "number" && !Number.isInteger(cell);
  return textOf(fraction ? Number(cell.toPrecision(7)) : cell);
}

function checkUsable(name: string, columns: readonly string[], rows: number): void {
  if (rows === 0)
    throw new InputError(`${quote(name)} has no rows of data.`, { code: "no-data", file: name });
  if (columns.length > 1) return;
  throw new InputError(
    `${quote(name)} has only one column, ${quote(columns[0])}. A model needs a target and a ` +
      "feature, separated by commas, semicolons, tabs or bars.",
    { code: "no-data", file: name },
  );
}

/** Only the library can tell 18.00.00, a time, from 18.01.24, a date. */
async function hasHours(cells: readonly unknown[], options: ReadOptions): Promise<boolean> {
  const zeros = cells.map(() => 0);
  const settings = readTableOptions({ ...options, target: "y", by: "time:hour" });
  try {
    const statistics = await readStatistics(
      { time: cells, x: zeros, y: zeros },
      { ...settings, openPath },
    );
    return statistics.sums.length > 1;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Asks the library what it makes of one column, as the only feature of an idle target. */
async function judge(
  name: string,
  cells: readonly unknown[],
  options: ReadOptions,
): Promise<Omit<ColumnPreview, "name" | "first" | "hourly">> {
  if (cells.length === 0) return { kind: "empty", missing: 0, usual: false };
  const target = `${name} target`;
  const settings = readTableOptions({ ...options, target });
  let statistics: TableStatistics | undefined;
  try {
    const table = { [name]: cells, [target]: cells.map(() => 0) };
    statistics = await readStatistics(table, { ...settings, openPath });
    const [input] = chooseFeatures(statistics, settings).columns;
    const { kind, missing } = statistics.columns[0];
    const detail = input.kind === "text" ? { levels: input.levels.length } : { mean: input.fill };
    return { kind, missing, usual: true, ...detail };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (statistics) return { kind: statistics.columns[0].kind, missing: 0, usual: false };
    // A cell that cannot be read alone. If it matters, the fit names its file and row.
    return { kind: cells.some(looksNumeric) ? "number" : "text", missing: 0, usual: true };
  }
}
