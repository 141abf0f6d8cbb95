import { quote } from "@slowvary/problem";
import type { Row } from "../table.js";
import { textOf } from "../values/labels.js";
import { looksNumeric } from "../values/numbers.js";
import type { Framing } from "./framing.js";
import { countWanted, filledWidth, isBlank } from "./header.js";

const COUNTER = /^(#|n|nr|no|num|number|obs|row|case|index|idx|t|time|day|step|.*id)?\.?$/i;
const REMARK = /^(note|comment|remark|flag|memo)s?$/i;

/** The header's names, with a blank one for row names and for columns that it leaves unnamed. */
export function headerCells(row: Row, below: readonly Row[], framing: Framing): string[] {
  const cells = row.map(textOf);
  const named = framing.isFirstEdition ? cells : cells.slice(0, filledWidth(cells));
  const rows = framing.isFirstEdition ? below : dataRows(cells, below);
  if (hasRowNames(named, rows, framing)) return ["", ...named];
  if (named.length < cells.length && hasRowNames(cells, rows, framing)) return ["", ...cells];
  // Between spaces, one cell too many is more likely a label of two words than an unnamed column.
  if (framing.source.separator === " ") return cells;
  if (isPaddedShort(cells, below) && !framing.isFirstEdition) warnOfDoubt(cells[0], framing);
  // Unnamed columns at the end count only if they hold something.
  const width = below.reduce((most, next) => Math.max(most, filledWidth(next)), filledWidth(row));
  return cells.slice(0, width);
}

/** The rows that are a cell longer than the header, without any units and notes. */
function dataRows(header: Row, below: readonly Row[]): readonly Row[] {
  const isLonger = (row: Row): boolean => row.length === header.length + 1;
  const first = below.length > 1 && !isLonger(below[0]) && !below[0].some(looksNumeric) ? 1 : 0;
  const rows = below.slice(first, below.findLastIndex(isLonger) + 1);
  return rows.length < below.length / 2 ? [] : rows;
}

/**
 * R writes row names with no header cell above them. Rows that end in a separator, or in an unnamed
 * column, are also a cell longer than their header, so a last column with gaps needs more evidence.
 */
function hasRowNames(header: readonly string[], rows: readonly Row[], framing: Framing): boolean {
  const width = header.length + 1;
  const { separator, quotedStarts } = framing.source;
  if (rows.length === 0 || rows.some((row) => row.length < width || filledWidth(row) > width)) {
    return false;
  }
  const names = rows.map(([name]) => name);
  if (new Set(names).size < names.length) return false;
  const isFull = rows.every((row) => !isBlank(row[width - 1]));
  const isUsual = names.every((name, r) => !looksNumeric(name) || Number(name) === r + 1);
  if ((isFull && isUsual && rows.length > 1) || separator === " ") return true;
  if (framing.isFirstEdition) return false;

  const lastName = header[width - 2].trim();
  const isEmpty = rows.every((row) => isBlank(row[width - 1]));
  if (lastName === "" || COUNTER.test(header[0].trim())) return false;
  if (quotedStarts === "numbers") return true;
  const counts = rows.length > 1 && names.every((name, r) => Number(name) === r + 1);
  if (isEmpty && countWanted([lastName], framing.wanted) > 0) return false;
  if (REMARK.test(lastName) && rows.every((row) => looksNumeric(row[width - 2]))) return true;
  if (counts && !isEmpty) return true;
  if (counts || quotedStarts || (isFull && rows.length > 1)) warnOfDoubt(header[0], framing);
  return false;
}

/** A spreadsheet pads a short header, which leaves only a hint: numbered rows and an unnamed last column. */
function isPaddedShort(header: readonly string[], rows: readonly Row[]): boolean {
  const width = filledWidth(header) + 1;
  const fits = (row: Row, r: number): boolean =>
    row.length === header.length && filledWidth(row) === width && Number(row[0]) === r + 1;
  return rows.length > 2 && !COUNTER.test(header[0].trim()) && rows.every(fits);
}

function warnOfDoubt(first: string, framing: Framing): void {
  framing.warn(
    `the rows have a cell more than the header, and the first was read as ${quote(first)}.`,
    {
      code: "guessed",
      option: "columnNames",
      advice: "If it is a row's name, name every column with --column-names.",
    },
  );
}
