import { InputError } from "@slowvary/problem";
import { nameOf, type Batch } from "../../table.js";
import type { Cells, Merge } from "./sheet.js";

/** A wider stretch of empty columns is closed up: what lies beyond it is a stray. */
const WIDEST_GAP = 50;
/** Rows times columns. */
const MOST_CELLS = 200e6;
const BATCH_CELLS = 100_000;

/** A merged cell's value, and the places in a row that it fills. */
interface Spread {
  readonly bottom: number;
  readonly places: readonly number[];
  readonly value: unknown;
  /** Whether it stands in its last row alone. */
  readonly sinks: boolean;
}

/** The place in a row of each column that holds something, in their order. */
function placesOf(columns: readonly number[]): Map<number, number> {
  const places = new Map<number, number>();
  let [last, place] = [-1, -1];
  for (const column of [...new Set(columns)].sort((a, b) => a - b)) {
    place += column - last > WIDEST_GAP ? 1 : column - last;
    places.set((last = column), place);
  }
  return places;
}

const isFigure = (cell: unknown): boolean => typeof cell === "number" || cell instanceof Date;

/**
 * A sheet's rows. A merged cell's value fills the rows and columns that it covers, if they hold
 * anything of their own; but a title or a note stands once, and so does a name in a tall header.
 */
export function* rowsOf(name: string, cells: Cells): Generator<Batch> {
  const { lines, ends, columns, values } = cells;
  const places = placesOf(columns);
  const width = Math.max(-1, ...places.values()) + 1;
  checkArea(name, lines.length, width);
  const merges = new Map<number, Merge[]>();
  for (const merge of cells.merges) {
    if (!merges.has(merge.top)) merges.set(merge.top, []);
    merges.get(merge.top)!.push(merge);
  }
  let spreads: Spread[] = [];
  let inHeader = true;

  function startSpreads(row: unknown[], own: readonly Merge[], line: number): void {
    const isAlone =
      row.filter((cell) => cell !== null).length === 1 &&
      !spreads.some(({ bottom }) => bottom >= line);
    const isData = row.some(isFigure) && !isAlone;
    // As "zone" is, beside "weather" over "heat" and "wind".
    const hasGroups =
      inHeader && own.some(({ left, right, bottom }) => right > left && bottom === line);
    for (const { left, right, bottom } of own) {
      const value = row[places.get(left) ?? -1] ?? null;
      if (value === null) continue;
      const covered = Array.from({ length: isData ? right - left + 1 : 1 }, (_, k) =>
        places.get(left + k),
      );
      const sinks = hasGroups && bottom > line && bottom <= line + 2;
      spreads.push({
        bottom,
        value,
        sinks,
        places: covered.filter((place) => place !== undefined),
      });
    }
  }

  function rowAt(r: number): unknown[] {
    const row = new Array<unknown>(width).fill(null);
    for (let k = ends[r - 1] ?? 0; k < ends[r]; k++) row[places.get(columns[k])!] = values[k];
    inHeader &&= !row.some(isFigure);
    const own = merges.get(lines[r]);
    if (own) startSpreads(row, own, lines[r]);
    if (spreads.length > 0) spreads = spreads.filter(({ bottom }) => bottom >= lines[r]);
    for (const { bottom, places, value, sinks } of spreads) {
      if (sinks && lines[r + 1] <= bottom) row[places[0]] = null;
      else for (const place of places) row[place] ??= value;
    }
    return row;
  }

  const size = Math.ceil(BATCH_CELLS / width);
  for (let first = 0; first < lines.length; first += size) {
    const own = lines.slice(first, first + size);
    yield { rows: own.map((_, k) => rowAt(first + k)), lines: own };
  }
}

function checkArea(name: string, rows: number, columns: number): void {
  if (rows * columns <= MOST_CELLS) return;
  const count = (value: number): string => value.toLocaleString("en-US");
  throw new InputError(
    `${nameOf({ name })} has a sheet of ${count(rows)} rows and ${count(columns)} columns, ` +
      `and the limit is ${count(MOST_CELLS)} cells. Save it as CSV, which has no limit.`,
    { code: "too-large", file: name },
  );
}
