import { counted, quote } from "@slowvary/problem";
import { errorAt, keyOf, looksNumeric, Missing, sampleSize, textOf } from "@slowvary/table";
import type { Row } from "@slowvary/table";
import { checkEdgeCount } from "./limits.js";
import { badGraph, emptyLinks, warn, type Links } from "./links.js";
import { isBlank, weightOf, type Sheet } from "./sheet.js";
import type { VertexNames } from "./vertex-names.js";

/** Where an adjacency matrix has its labels. */
export interface MatrixLayout {
  /** What the first row is: labels, stand-ins such as R's V1, or the first vertex's weights. */
  readonly top: "labels" | "stand-ins" | "weights";
  /** Whether the first column holds labels. */
  readonly side: boolean;
}

const missing = new Missing();
const isEntry = (cell: unknown): boolean => !Number.isNaN(weightOf(cell)) || isMark(cell);
const isMark = (cell: unknown): boolean => missing.inNumbers(cell) || /^\s*x\s*$/i.test(`${cell}`);

/** Undefined if the sheet is no matrix. */
export function matrixLayout({ top, sample }: Sheet, names: VertexNames): MatrixLayout | undefined {
  const width = top.length;
  const isWhole = sample.length < sampleSize(width);
  const hasRows = (n: number): boolean => (isWhole ? sample.length === n : sample.length <= n);
  if (width < 3) return;
  const areEntries = sample.slice(0, 20).every((row) => row.slice(1).every(isEntry));

  const keyIn = (cell: unknown): string => keyOf(names.labelOf(cell));
  const across = new Set(top.slice(1).map(keyIn));
  const down = new Set(sample.map(([cell]) => keyIn(cell)));
  const shared = [...down].filter((key) => across.has(key)).length;
  // A large matrix shows itself even with a fault in a label or a cell, which is then reported.
  const isAlike = width > 4 ? shared > down.size / 2 : areEntries && shared === sample.length;
  const isCorner = !looksNumeric(top[0]) || (width > 3 && shared === sample.length);
  if (isAlike && isCorner && across.size === width - 1 && (hasRows(width - 1) || isBlank(top[0]))) {
    return { top: "labels", side: true };
  }
  if (!areEntries) return;
  const areStandIns = (cells: Row): boolean => cells.every((c) => /^[VX]\.?\d+$/.test(textOf(c)));
  if (hasRows(width - 1) && areStandIns(top.slice(1)) && !areStandIns([top[0]])) {
    return { top: "stand-ins", side: true };
  }

  // Without labels down the side, only its diagonal tells a matrix from a short list of edges.
  const hasDiagonal = (rows: readonly Row[]): boolean =>
    rows.every((row, r) => !weightOf(row[r])) ||
    (width > 3 && rows.every((row, r) => weightOf(row[r]) === 1));
  if (
    hasRows(width - 1) &&
    !isBlank(top[0]) &&
    top.every(isEntry) &&
    hasDiagonal([top, ...sample])
  ) {
    return { top: "weights", side: false };
  }
  if (!hasRows(width) || !hasDiagonal(sample)) return;
  if (top.filter((cell) => names.has(cell)).length > width / 2)
    return { top: "labels", side: false };
  return areStandIns(top) ? { top: "stand-ins", side: false } : undefined;
}

/** Two vertices are joined if either of their entries is other than 0 or empty. */
export async function matrixLinks(
  sheet: Sheet,
  { top, side }: MatrixLayout,
  names: VertexNames,
): Promise<Links> {
  const links = { ...emptyLinks(sheet.name), warnings: sheet.warnings };
  const read = names.reader(links);
  const start = Number(side);
  const size = sheet.top.length - start;
  const positions = Array.from({ length: size }, (_, k) => `${k + 1}`);
  const across = top === "labels" ? sheet.top.slice(start).map((cell) => read(cell)) : undefined;
  const down: string[] = [];
  const entries: [row: number, column: number][] = [];
  let isWeighted = false;

  const add = (row: Row, line: number): void => {
    const r = down.length;
    down.push(side ? read(row[0]) : (across ?? positions)[r]);
    for (let c = 0; c < size; c++) {
      const cell = row[start + c];
      const weight = weightOf(cell);
      if (weight === 0 || missing.inNumbers(cell)) continue;
      if (!isEntry(cell)) {
        const message = `${quote(cell)} is not a number, as an adjacency matrix needs.`;
        throw errorAt(sheet, line, sheet.columns[start + c], message, {
          code: "bad-graph",
          option: "graph",
        });
      }
      isWeighted ||= Math.abs(weight - 1) > 0;
      entries.push([r, c]);
    }
    checkEdgeCount((entries.length - size) / 2);
  };
  if (top === "weights") add(sheet.top, 1);
  for await (const { rows, lines } of sheet.batches) rows.forEach((row, r) => add(row, lines[r]));
  if (down.length !== size) {
    const shape = `${counted(down.length, "row")} and ${counted(size, "column")}`;
    throw badGraph(
      links,
      `${links.source} seems an adjacency matrix, but has ${shape}. Is it cut short?`,
    );
  }

  const keysDown = new Set(down.map(keyOf));
  const stray = across?.find((label) => !keysDown.has(keyOf(label)));
  if (stray !== undefined) {
    throw badGraph(
      links,
      `${links.source} is an adjacency matrix with a column for ${quote(stray)}, but no row.`,
    );
  }

  if (isWeighted) {
    warn(links, `${links.source}: every entry other than 0 is an edge; edges have no weights.`);
  }
  const pairs = entries
    .map(([r, c]): [string, string] => [down[r], (across ?? down)[c]])
    .filter(([a, b]) => keyOf(a) !== keyOf(b));
  const byPosition = side || across ? "maybe" : "always";
  return { ...links, labels: down, pairs, byPosition };
}
