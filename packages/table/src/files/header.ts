import { looseName } from "../names.js";
import type { Row } from "../table.js";
import { textOf } from "../values/labels.js";
import type { Missing } from "../values/missing.js";
import { looksNumeric } from "../values/numbers.js";

/** The header is among this many first rows. */
export const HEADER_DEPTH = 100;

export function isBlank(cell: unknown): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** A quick sign that a cell is no word: it starts with a digit, a minus or a point, or is not text. */
export function startsLikeValue(cell: unknown): boolean {
  if (typeof cell !== "string") return cell !== null && cell !== undefined;
  const code = cell.charCodeAt(0);
  return code >= 45 && code <= 57;
}

/** A number or a date, however it is spelled, unlike a sentence that starts with one. */
export function isValue(cell: unknown): boolean {
  if (typeof cell !== "string") return !isBlank(cell);
  if (/^-?[\d.]*\d$/.test(cell)) return true;
  return /^[\s\p{Sc}+\-−.,(<>]*\d/u.test(cell) && !/\p{L}{3} +\p{L}{2}|\d\) *\p{L}/u.test(cell);
}

/** The columns that hold numbers or dates, but for a few headers and notes among the rows. */
export function valueColumns(rows: readonly Row[], missing: Missing): number[] {
  const top = rows.slice(0, 30);
  const width = Math.max(0, ...top.map(({ length }) => length));
  return Array.from({ length: width }, (_, c) => c).filter((c) => {
    let lead = 0;
    for (const row of top) lead += missing.inNumbers(row[c]) ? 0 : isValue(row[c]) ? 1 : -1;
    return lead > 0;
  });
}

export function countFilled(row: Row): number {
  return row.reduce<number>((count, cell) => count + (isBlank(cell) ? 0 : 1), 0);
}

/** The number of cells up to the last that is filled. */
export function filledWidth(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

export function countWanted(row: Row, wanted: readonly string[]): number {
  if (wanted.length === 0) return 0;
  const names = new Set(row.map((cell) => looseName(textOf(cell))));
  return wanted.filter((name) => names.has(looseName(name))).length;
}

/**
 * Which row is the header: the one with most of the wanted names, or else the first that is about
 * as full as those below it. A title or an export's details fill only a cell or two.
 */
export function findHeader(rows: readonly Row[], wanted: readonly string[]): number {
  const top = rows.slice(0, HEADER_DEPTH);
  const filled = top.map(countFilled);
  const typical = filled.toSorted((a, b) => a - b)[Math.floor(0.75 * filled.length)];
  const isFull = (r: number): boolean => filled[r] > 0.5 * typical;
  // No later row can beat a full first one with every name.
  if (isFull(0) && countWanted(top[0], wanted) === wanted.length) return 0;
  const matches = top.map((row) => countWanted(row, wanted));
  const most = Math.max(...matches);
  const named = [...top.keys()].filter((r) => most > 0 && matches[r] === most);
  return named.find(isFull) ?? named[0] ?? [...top.keys()].find(isFull) ?? 0;
}

const BRACKETED = /^\s*[([].*[)\]]\s*$/;
const UNIT_SYMBOL = /[°%‰µμ²³\p{Sc}]|\p{L}\/\p{L}/u;

/** Whether the first row has no number in any of the columns that hold numbers below it, but words. */
export function startsWithUnits(rows: readonly Row[], missing: Missing): boolean {
  const [first, ...below] = rows.slice(0, 50);
  if (below.length === 0 || first.some(looksNumeric)) return false;
  // A dash says that a column has no unit.
  if (first.length > 1 && first.every((cell) => /^\s*[-–—]?\s*$/.test(textOf(cell)))) return true;
  const cells = first.flatMap((cell, c) => {
    if (missing.inNumbers(cell)) return [];
    const values = below.map((row) => row[c]).filter((value) => !missing.inNumbers(value));
    return [{ text: textOf(cell), isWord: typeof cell === "string", values }];
  });
  const units = cells.filter(
    ({ isWord, values }) => isWord && values.length > 0 && values.every(looksNumeric),
  );
  if (units.length !== 1) return units.length > 1;
  // One bare word could be a stray one, which must be reported, unless the row holds no data at all.
  // Rows to predict often have just one column of numbers, beside dates or an empty target.
  const hasDigit = (value: unknown): boolean => /\d/.test(textOf(value));
  const isLabel = ({ text, values }: (typeof cells)[number]): boolean =>
    !hasDigit(text) && values.every(hasDigit);
  if (BRACKETED.test(units[0].text)) return true;
  if (first.length === 1) return UNIT_SYMBOL.test(units[0].text);
  return cells.every((cell) => cell === units[0] || isLabel(cell));
}
