import type { Score } from "@slowvary/problem";
import { grouped, printable } from "@slowvary/problem";
import stringWidth from "fast-string-width";

/** A number in at most nine characters, to three significant digits or its whole part. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e8) return value.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** (digits - 1) - 0.5 ? value.toFixed(0) : value.toPrecision(digits);
}

/** A number in a sentence: with commas, a true minus sign, and no trailing zeros. */
export function spokenNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const text =
    size > 0 && (size < 1e-4 || size >= 1e9)
      ? size.toExponential(digits - 1).replace(/\.?0*e\+?/, "e")
      : size >= 999.5 && (digits <= 4 || Number.isInteger(size))
        ? grouped(Math.round(size))
        : String(Number(size.toPrecision(digits)));
  return `${value < 0 ? "-" : ""}${text}`.replaceAll("-", "−");
}

/** "a, b and c", or "a, b and 4 more". */
export function listed(items: readonly string[], most = Infinity): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** A name within a sentence, in quotes if it could pass for a part of the sentence. */
export function mention(name: string, width = 40): string {
  const short = shorten(name, width);
  return short.includes("…") || short.split(" ").length > 3 ? `“${short}”` : short;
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
  const indent = stringWidth(label);
  const room = width - indent;
  for (const word of text.split(" ").map((part) => shorten(part, room))) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && stringWidth(joined) <= room) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line, k) => (k === 0 ? label : " ".repeat(indent)) + line);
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

export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - stringWidth(text)));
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
