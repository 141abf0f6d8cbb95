import { counted, createWarning, InputError, quote } from "@slowvary/problem";
import type { Concern, WarningCode } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import type { Ruled } from "../rules.js";
import { errorAt, nameOf, sampleSize } from "../table.js";
import type { Batch, Row, Table, TableHead } from "../table.js";
import { textOf } from "../values/labels.js";
import { looksNumeric } from "../values/numbers.js";
import { peek } from "./file.js";
import {
  countFilled,
  filledWidth,
  findHeader,
  HEADER_DEPTH,
  isBlank,
  startsWithUnits,
} from "./header.js";

type Source = Pick<TableHead, "name" | "separator" | "warnings">;

/** Pass on all the options that a file was opened with: the rules and more decide which rows are read. */
export interface FrameOptions extends Ruled {
  /** Names that the header should have, which help to find it. */
  readonly wanted?: readonly string[];
}

export function frameOptionsOf(options: FrameOptions | readonly string[]): FrameOptions {
  return Array.isArray(options) ? { wanted: options } : (options as FrameOptions);
}

const TOTAL = /^\s*((grand )?totals?|sum|summe|gesamt)\s*:?\s*$/i;
/** The most notes and totals that can follow a table. */
const LONGEST_FOOTER = 20;

async function* withoutBlankRows(batches: Table["batches"]): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const kept = batch.rows.map((row) => !row.every(isBlank));
    if (!kept.includes(false)) yield batch;
    else {
      yield {
        rows: batch.rows.filter((_, r) => kept[r]),
        lines: batch.lines.filter((_, r) => kept[r]),
      };
    }
  }
}

/** Finds the table in a grid of cells: below any title and units, and above any totals and notes. */
export async function frameTable(
  source: Source,
  grid: Table["batches"],
  options: FrameOptions | readonly string[],
): Promise<Table> {
  const { wanted = [] } = frameOptionsOf(options);
  const top = await peek(withoutBlankRows(grid), ({ rows }) => rows.length, 2 * HEADER_DEPTH);
  const rows = top.head.flatMap((batch) => batch.rows.slice(0, 2 * HEADER_DEPTH));
  const lines = top.head.flatMap((batch) => batch.lines.slice(0, 2 * HEADER_DEPTH));
  if (rows.length === 0)
    throw new InputError(`${nameOf(source)} is empty.`, { code: "no-data", file: source.name });

  const at = findHeader(rows, wanted);
  const below = rows.slice(at + 1);
  const header = headerCells(rows[at], below);
  const units = startsWithUnits(below);
  const warn = (text: string, concern: Concern<WarningCode>): number =>
    source.warnings.push(
      createWarning(`${nameOf(source)}: ${text}`, { ...concern, file: source.name }),
    );
  if (at > 0)
    warn(`took row ${lines[at]} as the header, and skipped what is above it.`, {
      code: "skipped-rows",
      row: lines[at],
    });
  if (units)
    warn(`skipped row ${lines[at + 1]}, which seems to hold units.`, {
      code: "skipped-rows",
      row: lines[at + 1],
    });

  const columns = distinctNames(header);
  const repeated = columns.find(
    (name, c) => !isBlank(header[c]) && name !== header[c].normalize().trim(),
  );
  if (repeated) {
    warn(`two columns have the same name, so the later one is called ${quote(repeated)}.`, {
      code: "guessed",
      column: repeated,
    });
  }
  const body = bodyRows({ ...source, columns }, top.all, header, lines[units ? at + 1 : at]);
  return withSample({ ...source, columns }, body);
}

export async function withSample(
  head: Omit<TableHead, "sample">,
  batches: Table["batches"],
): Promise<Table> {
  const size = sampleSize(head.columns.length);
  const first = await peek(batches, ({ rows }) => rows.length, size);
  const sample = first.head.flatMap(({ rows }) => rows.slice(0, size)).slice(0, size);
  return { ...head, sample, batches: first.all };
}

function headerCells(row: Row, below: readonly Row[]): string[] {
  const cells = row.map(textOf);
  if (hasRowNames(row, below)) return ["", ...cells];
  // Unnamed columns at the end count only if they hold something.
  const width = below.reduce((most, next) => Math.max(most, filledWidth(next)), filledWidth(row));
  return cells.slice(0, width);
}

/** R writes row names, which are text or count from 1, with no header cell above them. */
function hasRowNames(header: Row, below: readonly Row[]): boolean {
  const longer = below.length > 1 && below.every((row) => filledWidth(row) === header.length + 1);
  if (!longer || new Set(below.map(([name]) => name)).size < below.length) return false;
  return below.every(([name], r) => !looksNumeric(name) || Number(name) === r + 1);
}

async function* bodyRows(
  table: Omit<TableHead, "sample">,
  grid: AsyncIterable<Batch>,
  header: readonly string[],
  headerLine: number,
): AsyncGenerator<Batch> {
  const width = header.length;
  const lastNamed = filledWidth(header) - 1;
  /** Rows that are a footer if nothing but their like follows them. */
  const held: [Row, number][] = [];
  let totalsAreData = false;

  const isHeader = (row: Row): boolean =>
    row[lastNamed] === header[lastNamed] && header.every((name, c) => textOf(row[c]) === name);
  function mayBeFooter(row: Row): boolean {
    const first = row.find((cell) => !isBlank(cell));
    // Most rows start with a digit, and no note does.
    if (typeof first !== "string" || (first[0] >= "0" && first[0] <= "9")) return false;
    if (TOTAL.test(first)) return !totalsAreData;
    const alone = row.length < width || (width > 2 && isBlank(row[1]) && /\s\S+\s|:/.test(first));
    return alone && first === row[0] && countFilled(row) === 1 && !looksNumeric(first);
  }

  for await (const batch of grid) {
    const rows: Row[] = [];
    const lines: number[] = [];
    const accept = (row: Row, line: number): void => {
      if (row.length !== width) checkWidth(table, row, line, lastNamed + 1);
      rows.push(row);
      lines.push(line);
    };
    batch.rows.forEach((row, r) => {
      // Files joined with `cat` repeat their header.
      if (batch.lines[r] <= headerLine || isHeader(row)) return;
      if (held.length < LONGEST_FOOTER && mayBeFooter(row)) {
        return void held.push([row, batch.lines[r]]);
      }
      if (held.length > 0) {
        totalsAreData ||= held.some(([cells]) => cells.some((cell) => TOTAL.test(textOf(cell))));
        for (const [cells, line] of held.splice(0)) accept(cells, line);
      }
      accept(row, batch.lines[r]);
    });
    if (rows.length > 0) yield { rows, lines };
  }
  for (const [row, line] of held) {
    const first = quote(row.find((cell) => !isBlank(cell)));
    table.warnings.push(
      createWarning(
        `${nameOf(table)}: skipped row ${line} (${first}), a total or note below the table.`,
        { code: "skipped-rows", file: table.name, row: line },
      ),
    );
  }
}

function checkWidth(table: Omit<TableHead, "sample">, row: Row, line: number, least: number): void {
  const { columns } = table;
  if (row.length >= least && filledWidth(row) <= columns.length) return;
  const counts = `the row has ${counted(row.length, "cell")}, but the header has ${columns.length}.`;
  if (row.length < least) {
    throw errorAt(table, line, columns[row.length], `${counts} Is it cut short?`, {
      code: "bad-row",
    });
  }
  const advice = `A cell that holds ${quote(table.separator)} must be in quotes.`;
  throw errorAt(table, line, columns.at(-1), `${counts} ${advice}`, { code: "bad-row" });
}
