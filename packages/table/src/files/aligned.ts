import { looksNumeric } from "../values/numbers.js";

/**
 * Where each column but the first starts, if gaps run down through the header and all the rows.
 * `rows` holds each line's words, of which most have `width`.
 */
export function findCuts(
  lines: readonly string[],
  rows: readonly string[][],
  width: number,
): number[] | undefined {
  // Notes below the table are not padded.
  const table = lines.slice(0, lines.findLastIndex((line) => /\S {2,}\S/.test(line)) + 1);
  if (table.length <= lines.length / 2 || table.some((line) => /["\t]/.test(line)))
    return undefined;
  const cuts = columnStarts(table).slice(1);
  const isRegular = rows.slice(0, table.length).every((row) => row.length === width);
  if (cuts.length === 0 || (isRegular && cuts.length + 1 !== width)) return undefined;
  const joinsNumbers = (cell: string): boolean =>
    cell.includes(" ") && cell.split(/ +/).every(looksNumeric);
  return table.some((line) => cellsAt(line, cuts)!.some(joinsNumbers)) ? undefined : cuts;
}

function columnStarts(table: readonly string[]): number[] {
  const [header, ...body] = table;
  const length = Math.max(...table.map((line) => line.length));
  const ink = Array.from({ length }, (_, k) => (table.some((line) => isInk(line, k)) ? "x" : " "));
  const starts: number[] = [];
  let nameGoesOn = false;
  for (const { index, 0: run } of ink.join("").matchAll(/x+/g)) {
    const end = index + run.length;
    const holds = (line: string): boolean => line.slice(index, end).trim() !== "";
    // A strip with no name is a word of a longer cell, and one with nothing else may be of a longer name.
    const isBare = !body.some(holds);
    const joinsNext = isBare && isInk(header, end + 1);
    const joinsLast = !holds(header) || (isBare && !joinsNext && isInk(header, index - 2));
    if (starts.length === 0 || !(nameGoesOn || joinsLast)) starts.push(index);
    nameGoesOn = joinsNext;
  }
  return starts;
}

function isInk(line: string, at: number): boolean {
  return (line[at] ?? " ") !== " ";
}

/** Nothing if a cut would go through a word. */
export function cellsAt(line: string, cuts: readonly number[]): string[] | undefined {
  if (cuts.some((cut) => isInk(line, cut - 1) && isInk(line, cut))) return undefined;
  return [0, ...cuts].map((start, c) => line.slice(start, cuts[c]).trim());
}
