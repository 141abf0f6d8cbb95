import { checkSize, mergeMoments, MomentAccumulator, widenMoments } from "@slowvary/problem";
import { mergePoints, type MeanPoint } from "../graphs/geometry.js";
import type { Cell } from "../summary.js";
import type { Terms } from "./terms.js";

/** Where encoded rows go. The key of a row is its vertex's label, or the number to be binned. */
export interface CellSink<Key> {
  add(key: Key, row: Float64Array, weight: number, place: MeanPoint | undefined): void;
  finish(): Cell[];
}

/** One cell while its rows arrive. */
export class OpenCell {
  private readonly accumulator: MomentAccumulator;
  private count = 0;
  private place: MeanPoint | undefined;

  constructor(private readonly terms: Terms) {
    this.accumulator = new MomentAccumulator(terms.list.length);
  }

  add(row: Float64Array, weight: number, place: MeanPoint | undefined): void {
    this.accumulator.widen(this.terms.past);
    this.accumulator.add(row, weight);
    this.count++;
    if (place) this.place = mergePoints(this.place, place);
  }

  close(vertex: string): Cell {
    this.accumulator.widen(this.terms.past);
    return { vertex, count: this.count, moments: this.accumulator.finish(), place: this.place };
  }
}

export function widenCell(cell: Cell, terms: Terms): Cell {
  return { ...cell, moments: widenMoments(cell.moments, terms.past) };
}

/** The rows of two cells with the same terms. The first cell's moments are overwritten. */
export function joinCells(first: Cell, second: Cell): Cell {
  mergeMoments(first.moments, second.moments);
  const place = second.place ? mergePoints(first.place, second.place) : first.place;
  return { ...first, count: first.count + second.count, place };
}

/** One cell for each key. */
export class KeyedCells implements CellSink<string> {
  private readonly cells = new Map<string, OpenCell>();
  private checkedWidth = 0;

  constructor(private readonly terms: Terms) {}

  add(key: string, row: Float64Array, weight: number, place: MeanPoint | undefined): void {
    let cell = this.cells.get(key);
    if (!cell || row.length > this.checkedWidth) {
      checkSize(this.cells.size + (cell ? 0 : 1), this.terms.features, row.length);
      this.checkedWidth = row.length;
    }
    if (!cell) this.cells.set(key, (cell = new OpenCell(this.terms)));
    cell.add(row, weight, place);
  }

  finish(): Cell[] {
    return [...this.cells].map(([key, cell]) => cell.close(key));
  }
}
