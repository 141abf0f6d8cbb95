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
  if (hasRowNames(cells, below, framing)) return ["", ...cells];
  // Unnamed columns at the end count only if they hold something.
  const width = below.reduce((most, next) => Math.max(most, filledWidth(next)), filledWidth(row));
  return cells.slice(0, width);
}

/**
 * R writes row names with no header cell above them. Rows that end in a separator, or in an unnamed
 * column, are also a cell longer than their header, so a last column with gaps needs more evidence.
 */
function hasRowNames(header: readonly string[], below: readonly Row[], framing: Framing): boolean {
  const width = header.length + 1;
  const { separator, quotedStarts } = framing.source;
  const lastRow = below.findLastIndex((row) => row.length === width);
  // Notes may follow the table.
  const rows = framing.isFirstEdition ? below : below.slice(0, lastRow + 1);
  if (rows.length === 0 || rows.some((row) => row.length < width || filledWidth(row) > width)) {
    return false;
  }
  const names = rows.map(([name]) => name);
  if (new Set(names).size < names.length) return false;
  const isFull = rows.every((row) => !isBlank(row[width - 1]));
  const isUsual = names.every((name, r) => !looksNumeric(name) || Number(name) === r + 1);
  if ((isFull && isUsual && rows.length > 1) || separator === " ") return true;
  if (framing.isFirstEdition || rows.length < below.length / 2) return false;

  const lastName = header[width - 2].trim();
  const isEmpty = rows.every((row) => isBlank(row[width - 1]));
  if (lastName === "" || COUNTER.test(header[0].trim())) return false;
  if (quotedStarts === "numbers") return true;
  const counts = rows.length > 1 && names.every((name, r) => Number(name) === r + 1);
  if (isEmpty && countWanted([lastName], framing.wanted) > 0) return false;
  if (REMARK.test(lastName) && rows.every((row) => looksNumeric(row[width - 2]))) return true;
  if (counts && !isEmpty) return true;
  if (counts || quotedStarts || (isFull && rows.length > 1)) {
    framing.warn(
      `the rows have a cell more than the header, and the first was read as ${quote(header[0])}.`,
      {
        code: "guessed",
        option: "columnNames",
        advice: "If it is a row's name, name every column with --column-names.",
      },
    );
  }
  return false;
}
