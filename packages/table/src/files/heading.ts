import { counted, InputError, quote, quoteList } from "@slowvary/problem";
import { nameOf, type Batch, type Row } from "../table.js";
import { textOf } from "../values/labels.js";
import { looksNumeric } from "../values/numbers.js";
import type { Framing } from "./framing.js";
import { countWanted, filledWidth, findHeader, isValue } from "./header.js";
import { startsWithUnits, valueColumns } from "./header.js";
import { countWordRows, findLevels } from "./levels.js";
import { headerCells } from "./row-names.js";

/** What stands above a table's rows. */
export interface Heading {
  /** As written: they may be blank or repeated. */
  readonly names: readonly string[];
  /** The index of the first row of data. */
  readonly start: number;
  /** The file's own header, which may come again further down. */
  readonly repeated: readonly string[];
}

/** Finds the names of the columns, and where the data starts, in the first rows of a grid. */
export function findHeading(top: Batch, framing: Framing): Heading {
  const { rows, lines } = top;
  const { columnNames, allRows } = framing.options;
  if (columnNames) return givenHeading(top, columnNames, framing);
  const at = findHeader(rows, framing.wanted);
  const values = valueColumns(rows.slice(at + 1), framing.missing);
  const levels = allRows ? undefined : findLevels(rows, at, values, framing);
  if (levels) {
    const { first, last, names } = levels;
    const above = first > 0 ? " What is above them was skipped." : "";
    framing.warnSkipped(
      `took rows ${lines[first]} to ${lines[last]} as the header, and named the columns ${quoteList(names, 6)}.${above}`,
      lines[first],
    );
    return { names, start: last + 1, repeated: names };
  }
  if (looksLikeData(rows[at], values)) checkHeaderless(top, at, framing);
  if (at > 0) {
    framing.warn(`took row ${lines[at]} as the header, and skipped what is above it.`, {
      code: "skipped-rows",
      row: lines[at],
    });
  }
  const names = headerCells(rows[at], rows.slice(at + 1), framing);
  const start = allRows ? at + 1 : skipUnits(top, at + 1, values, framing);
  return { names, start, repeated: names };
}

/** The index of the first row after any units. */
function skipUnits(
  { rows, lines }: Batch,
  start: number,
  values: readonly number[],
  framing: Framing,
): number {
  const below = rows.slice(start);
  const several = framing.isFirstEdition ? 0 : countWordRows(below, values, framing);
  if (several > 1 && startsWithUnits([below[0], ...below.slice(several)], framing.missing)) {
    const span = `${lines[start]} to ${lines[start + several - 1]}`;
    framing.warnSkipped(`skipped rows ${span}, which seem to hold units.`, lines[start]);
    return start + several;
  }
  if (!startsWithUnits(below, framing.missing)) return start;
  framing.warnSkipped(`skipped row ${lines[start]}, which seems to hold units.`, lines[start]);
  return start + 1;
}

/** Whether a row has values wherever those below do. Years or wavelengths in order are names. */
function looksLikeData(row: Row, values: readonly number[]): boolean {
  const cells = values
    .map((c) => row[c])
    .filter((cell) => !/^\s*(NA|NaN|\?)?\s*$/.test(textOf(cell)));
  const numbers = cells.filter(looksNumeric).map(Number);
  if (numbers.length === 0 || !cells.every(isValue)) return false;
  const steps = new Set(numbers.slice(1).map((number, k) => Math.sign(number - numbers[k])));
  const inOrder = steps.size === 1 && (steps.has(1) || steps.has(-1));
  const areYears = numbers.every((number) => Number.isInteger(number) && number > 1000);
  const count = numbers.every((number, k) => number === numbers[0] + k);
  return !(inOrder && (areYears || count || numbers.length > 7));
}

/** Only a table whose columns are wanted by name needs a header. */
function checkHeaderless({ rows, lines }: Batch, at: number, framing: Framing): void {
  const { wanted, source } = framing;
  if (wanted.length === 0) return;
  const concern = { option: "columnNames", row: lines[at] };
  const advice = "Add a header, or name the columns in order with --column-names a,b,c.";
  const cells = quoteList(rows[at].map(textOf), 4);
  if (countWanted(rows[at], wanted) === 0) {
    throw new InputError(`${nameOf(source)} has no header: row ${lines[at]} is data (${cells}).`, {
      code: "missing-option",
      file: source.name,
      advice,
      ...concern,
    });
  }
  if (rows[at].every(isValue)) {
    const text = `took row ${lines[at]} as the header, though it looks like data (${cells}).`;
    framing.warn(text, { code: "guessed", advice, ...concern });
  }
}

/** With the user's names, the data starts below any title and any header of the file's own. */
function givenHeading({ rows, lines }: Batch, names: readonly string[], framing: Framing): Heading {
  const at = findHeader(rows, []);
  const values = valueColumns(rows.slice(at + 1), framing.missing);
  const isOwn = countWanted(rows[at], names) === names.length;
  const words = isOwn ? 1 : countWordRows(rows.slice(at), values, framing);
  // A first row with many gaps is not full, but is data all the same.
  const early = rows.slice(0, at).findIndex((row) => values.some((c) => looksNumeric(row[c])));
  const found = words > 0 ? at + words : early < 0 ? at : early;
  const start = framing.options.allRows ? 0 : found;

  checkCount(names, rows.slice(start), framing);
  if (start > (isOwn ? 1 : 0)) {
    framing.warnSkipped(
      `skipped what is above row ${lines[start] ?? lines[start - 1] + 1}, as a header or title (${quote(textOf(rows[0][0]))}).`,
      lines[0],
    );
  }
  return { names, start, repeated: words > 0 ? rows[at].map(textOf) : names };
}

function checkCount(names: readonly string[], rows: readonly Row[], { source }: Framing): void {
  const misfits = rows.filter(
    (row) => row.length < names.length || filledWidth(row) > names.length,
  );
  if (misfits.length <= rows.length / 2) return;
  throw new InputError(
    `columnNames has ${counted(names.length, "name")}, but ${nameOf(source)} has ` +
      `${counted(misfits[0].length, "column")}; name each one.`,
    { code: "bad-option", option: "columnNames", file: source.name },
  );
}
