import type { Row } from "../table.js";
import { textOf } from "../values/labels.js";
import type { Framing } from "./framing.js";
import { countFilled, countWanted, filledWidth, isBlank, isValue } from "./header.js";

/** The most rows that a header takes on either side of the one that was found. */
const REACH = 4;

/** A header of several rows, from `first` to `last`, and the names that they give. */
export interface Levels {
  readonly first: number;
  readonly last: number;
  readonly names: string[];
}

/** How many rows below the header hold only words where values belong. */
export function countWordRows(
  below: readonly Row[],
  values: readonly number[],
  { missing }: Framing,
): number {
  const isWords = (row: Row): boolean => {
    const cells = values.map((c) => row[c]).filter((cell) => !missing.inNumbers(cell));
    return cells.length > 0 && !cells.some(isValue);
  };
  const count = below.slice(0, REACH + 1).findIndex((row) => !isWords(row));
  return Math.max(0, count);
}

/** The header around row `at` as several rows, if that is a better reading than the one row. */
export function findLevels(
  rows: readonly Row[],
  at: number,
  values: readonly number[],
  framing: Framing,
): Levels | undefined {
  const { wanted } = framing;
  let first = at;
  while (first > Math.max(0, at - REACH) && filledWidth(rows[first - 1]) > 1) first--;
  const indexAt = findIndexNames(rows, first, at, values, wanted);
  const last = indexAt ?? at + countWordRows(rows.slice(at + 1), values, framing);
  if (first === last || values.length === 0) return undefined;

  const levels = rows.slice(first, indexAt ?? last + 1);
  const index = indexAt === undefined ? [] : rows[indexAt].slice(0, filledWidth(rows[indexAt]));
  const readings = namings(levels, index.map(textOf));
  const scores = readings.map((names) => countWanted(names, wanted));
  const best = Math.max(...scores);
  const gain = best - countWanted(rows[at], wanted);
  // With no name to look for, as in a preview, one row will do unless it leaves columns unnamed.
  const isPlain =
    indexAt === undefined && (best > 0 || namesAll(rows[at].slice(1, readings[0].length)));
  if (gain < 0 || (gain === 0 && (isPlain || framing.isFirstEdition))) return undefined;
  return { first, last, names: readings[scores.indexOf(best)] };
}

/** pandas names its index in a row of its own, whose other cells are empty. */
function findIndexNames(
  rows: readonly Row[],
  first: number,
  at: number,
  values: readonly number[],
  wanted: readonly string[],
): number | undefined {
  for (let r = Math.max(at, first + 1); r < Math.min(rows.length - 1, at + REACH + 1); r++) {
    const [row, levels] = [rows[r], rows.slice(first, r)];
    const width = filledWidth(row);
    const leadsOnly = countFilled(row) === width && width < filledWidth(rows[r - 1]);
    if (leadsOnly && !row.some(isValue)) {
      // A heading over the first group of rows looks the same, but stands under a named column.
      const areNamed = levels.length > 1 && levels.every(([name]) => !isBlank(name));
      const areUnnamed = levels.every(([name]) => isBlank(name));
      const isKnown = values[0] === 0 || countWanted(row, wanted) > 0;
      return (areNamed || areUnnamed) && isKnown ? r : undefined;
    }
    if (r > at && isValue(row[0])) return undefined;
  }
  return undefined;
}

function namesAll(cells: Row): boolean {
  return !cells.some(isBlank) && new Set(cells).size === cells.length;
}

/** The ways to name the columns: by each level that tells them apart, and last by all together. */
function namings(levels: readonly Row[], index: readonly string[]): string[][] {
  const width = Math.max(...levels.map(filledWidth));
  const texts = levels.map((row) => Array.from({ length: width }, (_, c) => textOf(row[c]).trim()));
  const joined = joinLevels(texts);
  const alone = texts
    .filter((row) => namesAll(row.slice(Math.max(1, index.length))))
    .map((row) => row.map((name, c) => name || joined[c]));
  return [...alone, joined].map((names) => names.map((name, c) => index[c] ?? name));
}

/** A name spans the blanks to its right, as a merged cell does, until a name above them starts. */
function joinLevels(levels: readonly string[][]): string[] {
  let spanning: string[] = [];
  return levels[0].map((_, c) => {
    const own = levels.map((row) => row[c]);
    const start = own.findIndex((name) => name !== "");
    spanning = own.map((name, k) => (k < start ? (spanning[k] ?? "") : name));
    return [...new Set(spanning)].filter((name) => name !== "").join(" ");
  });
}
