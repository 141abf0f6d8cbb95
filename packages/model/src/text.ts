import type { Score } from "@slowvary/problem";
import { printable } from "@slowvary/problem";
import stringWidth from "fast-string-width";

/** A number in at most nine characters, to three significant digits or its whole part. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e8) return value.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** (digits - 1) - 0.5 ? value.toFixed(0) : value.toPrecision(digits);
}

/** Safe for a terminal, and cut in the middle to a width, since long names often differ at the end. */
export function shorten(text: string, width: number): string {
  const safe = printable(text);
  if (stringWidth(safe) <= width) return safe;
  const letters = [...safe];
  for (let half = Math.min(width, letters.length) >> 1; ; half--) {
    const short = `${letters.slice(0, half).join("")}…${letters.slice(letters.length - half + 1).join("")}`;
    if (half <= 1 || stringWidth(short) <= width) return short;
  }
}

/** Breaks a paragraph at spaces, and indents its later lines as far as `label` reaches. */
export function wrap(label: string, text: string, width: number): string[] {
  const lines: string[] = [];
  const room = width - label.length;
  for (const word of text.split(" ").map((part) => shorten(part, room))) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && stringWidth(joined) <= room) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line, k) => (k === 0 ? label : " ".repeat(label.length)) + line);
}

/** Aligns cells in columns. The first `left` columns go to the left, and the others to the right. */
export function alignColumns(rows: readonly (readonly string[])[], left = 1): string[] {
  const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => stringWidth(row[c]))));
  const pad = (cell: string, c: number): string => {
    const space = " ".repeat(widths[c] - stringWidth(cell));
    return c < left ? cell + space : space + cell;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

export function widest(lines: readonly string[]): number {
  return Math.max(...lines.map((line) => stringWidth(line)));
}

export function formatR2(r2: number): string {
  return `R² ${r2.toFixed(3).replace("-0.000", "0.000")}`;
}

export function formatScore({ r2, rmse }: Score): string {
  return `${r2 === null ? "" : `${formatR2(r2)}, `}RMSE ${formatNumber(rmse, 4)}`;
}
