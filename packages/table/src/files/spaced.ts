import { RULES } from "../rules.js";
import type { Batch } from "../table.js";
import { looksNumeric } from "../values/numbers.js";
import { cellsAt, findCuts } from "./aligned.js";
import type { FrameOptions } from "./framing.js";
import { countWanted, findHeader, HEADER_DEPTH } from "./header.js";
import { LINE_END, rowsByLine } from "./lines.js";

/** How spaces separate the cells of a file. */
export interface Spacing {
  /** The usual number of cells. */
  readonly width: number;
  /** In aligned columns, where each but the first starts. A cell may then be empty or hold spaces. */
  readonly cuts?: readonly number[];
}

const LONGEST_HEAD = 1_000_000;
const WORD = /"([^"\\]*(?:(?:\\.|"")[^"\\]*)*)"(?=\s|$)|\S+/g;
/** The line that some programs draw under a header. */
const RULE = /^(?=.*(--|==))[-=+\s]+$/;

function wordsOf(line: string): string[] {
  if (RULE.test(line)) return [];
  if (!line.includes('"')) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(WORD), ([word, quoted]) =>
    quoted === undefined ? word : quoted.replace(/[\\"]"/g, '"'),
  );
}

/** numpy and gnuplot write their header as a comment. */
function uncommented(line: string): string {
  const isHeader = /^\s*#/.test(line) && !wordsOf(line).some(looksNumeric);
  return isHeader ? line.replace("#", " ") : line;
}

function modeOf(counts: readonly number[]): number {
  const shareOf = (count: number): number => counts.filter((other) => other === count).length;
  return counts.reduce((best, count) => (shareOf(count) >= shareOf(best) ? count : best), 0);
}

/** Whether spaces separate the cells, where `separator` is the likeliest of the other marks. */
export function detectSpacing(
  head: string,
  separator: string,
  { wanted = [], columnNames, rules }: FrameOptions,
): Spacing | undefined {
  const all = head.slice(0, LONGEST_HEAD).split(LINE_END, 2 * HEADER_DEPTH);
  // The head may stop in the middle of a line.
  const whole = all.length > 1 && head.length > 100_000 ? all.slice(0, -1) : all;
  if (whole.every((line) => line.includes(separator) || line.trim() === "")) return undefined;
  const written = whole.filter((line) => line.trim() !== "" && !RULE.test(line));
  const lines = written.map(uncommented);
  const rows = lines.map(wordsOf);
  const at = columnNames ? 0 : findHeader(rows, wanted);
  const body = rows.slice(at + 1);
  const width = modeOf((body.length > 0 ? body : rows).map(({ length }) => length));
  if (width < 2) return undefined;

  const cuts = findCuts(lines.slice(at), rows.slice(at), width);
  const spacing = { width, cuts };
  const delimited = written.map((line) => line.replaceAll('"', "").split(separator));
  if (columnNames) {
    return columnNames.length > 1 && !isDelimited(delimited, columnNames.length)
      ? spacing
      : undefined;
  }
  const header = cuts ? cellsAt(lines[at], cuts)! : rows[at];
  // Row names have no cell in the header.
  if (header.length < 2 || (!cuts && header.length !== width && header.length !== width - 1))
    return undefined;
  const named = Math.max(...delimited.map((row) => countWanted(row, wanted)));
  const isMarked = isDelimited(delimited, modeOf(delimited.map(({ length }) => length)));
  if (countWanted(header, wanted) > named)
    return isMarked && delimited[at].length > 1 ? undefined : spacing;

  // With no name to go by, a single column of phrases or of dates with times must stay one.
  const hasNumbers = body.filter((row) => row.some(looksNumeric)).length > body.length / 2;
  const areDecimals = separator === "," && !lines.some((line) => /(^|\D),|,(\D|$)/.test(line));
  const isLikely = named === 0 && hasNumbers && (!isMarked || areDecimals);
  return isLikely && rules !== RULES.first ? spacing : undefined;
}

function isDelimited(rows: readonly string[][], width: number): boolean {
  return width > 1 && rows.filter(({ length }) => length === width).length > rows.length / 2;
}

/** Every line of a file whose cells are separated by spaces, a chunk at a time. */
export function spacedRows(
  file: { readonly name: string },
  chunks: AsyncIterable<string>,
  { width, cuts }: Spacing,
): AsyncGenerator<Batch> {
  return rowsByLine(file, chunks, (written, line) => {
    const text = line <= HEADER_DEPTH ? uncommented(written) : written;
    const words = wordsOf(text);
    if (words.length === 0) return words;
    if (cuts) {
      const cells = cellsAt(text, cuts);
      // Where a row has slipped, its words may still be one for each column.
      const slipped = words.length === cuts.length + 1 && words.every(looksNumeric);
      return cells && !slipped ? cells : words;
    }
    // With single spaces, two in a row stand around an empty cell.
    const hasGaps = words.length < width && text[0] !== " " && words.some(looksNumeric);
    const parts = hasGaps ? text.split(" ") : [];
    const fits = parts.length === width && parts.filter(Boolean).length === words.length;
    return fits ? parts.map((part) => wordsOf(part)[0] ?? "") : words;
  });
}
