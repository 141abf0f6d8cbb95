import { textOf } from "../values/labels.js";
import { looksNumeric } from "../values/numbers.js";

/** A spreadsheet runs text that starts like this, even after spaces. A lone sign is harmless. */
const FORMULA = /^[\s\0]*[=+\-@＝＋－＠]\s*\S|^[\t\r]|^\s*[=@]/;

function field(cell: unknown): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  const text = textOf(cell);
  const safe = FORMULA.test(text) && !looksNumeric(text) ? `'${text}` : text;
  // Semicolons and tabs are quoted too, for spreadsheets that would split on them.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line of CSV. Text cannot run as a formula, and numbers stay numbers. */
export function csvLine(cells: readonly unknown[]): string {
  return `${cells.map(field).join(",")}\n`;
}
