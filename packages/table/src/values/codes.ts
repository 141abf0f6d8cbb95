import { textOf } from "./labels.js";

export const isDigits = (cell: unknown): boolean => /^\s*\d+\s*$/.test(textOf(cell));

/** Whether a cell is like 2000kqa, C536379 or 12-345. */
export function looksLikeCode(cell: unknown): boolean {
  return typeof cell === "string" && /^(?=.*\d)[a-z\d]+([-_/][a-z\d]+)*$/i.test(cell.trim());
}

/** Whether numbers are what a machine hands out: distinct, long, and nearly all of one length. */
export function areSerials(numbers: readonly unknown[]): boolean {
  const lengths = numbers.map((cell) => textOf(cell).trim().length).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1];
  const isMost = (count: number): boolean => count >= 0.9 * numbers.length;
  const isEven = isMost(lengths.filter((length) => length === usual).length);
  return usual >= 6 && isEven && isMost(new Set(numbers).size) && numbers.every(isDigits);
}
