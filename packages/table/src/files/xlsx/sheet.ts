import type { Member } from "../zip.js";
import type { ReadCell } from "./cells.js";
import { readXml, TextGatherer } from "./xml.js";

/** A merged cell, by its first and last rows (from 1) and columns (from 0). */
export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** Only the cells that hold something, so that far-off ones cost no more than others. */
export interface Cells {
  /** For each row, its number and where its cells end in the next two lists. */
  readonly lines: number[];
  readonly ends: number[];
  readonly columns: number[];
  readonly values: unknown[];
  readonly merges: Merge[];
}

const LAST_COLUMN = 16_383;

/** The column of an address like "AB12". */
function columnOf(address: string): number {
  let column = 0;
  for (let k = 0; address.charCodeAt(k) >= 65; k++)
    column = 26 * column + (address.charCodeAt(k) & 31);
  if (column < 1 || column > LAST_COLUMN + 1) throw new Error(`There is no cell ${address}.`);
  return column - 1;
}

function mergeOf(range: string): Merge {
  const [from, to = from] = range.replaceAll("$", "").split(":");
  const [top, bottom] = [from, to].map((address) => Number(address.replace(/\D+/, "")));
  return { top, bottom, left: columnOf(from), right: columnOf(to) };
}

/** Reads a sheet, or with `enough`, at least that many of its first rows that hold something. */
export async function readCells(part: Member, readCell: ReadCell, enough?: number): Promise<Cells> {
  const cells: Cells = { lines: [], ends: [], columns: [], values: [], merges: [] };
  const gatherer = new TextGatherer();
  // A row or a cell without an address follows the one before.
  let [line, column, style] = [0, -1, 0];
  let type: string | undefined;
  await readXml(part, {
    open(tag, attribute) {
      gatherer.open(tag);
      if (tag === "c") {
        const address = attribute("r");
        column = address ? columnOf(address) : column + 1;
        if (column > LAST_COLUMN) throw new Error("A row has too many cells.");
        [type, style] = [attribute("t"), Number(attribute("s") ?? 0)];
      } else if (tag === "row") [line, column] = [Number(attribute("r") ?? line + 1), -1];
      else if (tag === "mergeCell") cells.merges.push(mergeOf(attribute("ref") ?? ""));
    },
    text: (text) => gatherer.add(text),
    close(tag) {
      gatherer.close(tag);
      if (tag === "c") {
        const value = readCell(type, style, gatherer.take());
        if (value === null) return;
        cells.columns.push(column);
        cells.values.push(value);
      } else if (tag === "row" && cells.values.length > (cells.ends.at(-1) ?? 0)) {
        cells.lines.push(line);
        cells.ends.push(cells.values.length);
      }
    },
    hasEnough: enough === undefined ? undefined : () => cells.lines.length >= enough,
  });
  return cells;
}
