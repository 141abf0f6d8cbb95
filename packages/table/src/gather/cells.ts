import {
  checkSize,
  checkTuningSize,
  mergeMoments,
  MomentAccumulator,
  widenMoments,
} from "@slowvary/problem";
import type { Bucket } from "../folds/buckets.js";
import { mergeParts, OpenParts, widenParts } from "../folds/parts.js";
import { mergePoints, type MeanPoint } from "../graphs/geometry.js";
import type { Cell } from "../summary.js";
import type { Terms } from "./terms.js";

/** What comes with a row, beside its values. */
export interface RowFacts {
  readonly weight: number;
  readonly place?: MeanPoint;
  readonly bucket?: Bucket;
}

/** Where encoded rows go. The key of a row is its vertex's label, or the number to be binned. */
export interface CellSink<Key> {
  add(key: Key, row: Float64Array, facts: RowFacts): void;
  finish(): Cell[];
}

/** One cell while its rows arrive. */
export class OpenCell {
  private readonly accumulator: MomentAccumulator;
  private count = 0;
  private place: MeanPoint | undefined;
  /** Summed apart from the whole, which is then the same to the last bit as without tuning. */
  private parts: OpenParts | undefined;

  constructor(private readonly terms: Terms) {
    this.accumulator = new MomentAccumulator(terms.list.length);
  }

  add(row: Float64Array, { weight, place, bucket }: RowFacts): void {
    this.accumulator.widen(this.terms.past);
    this.accumulator.add(row, weight);
    this.count++;
    if (bucket) (this.parts ??= new OpenParts(this.terms)).add(bucket, row, weight);
    if (place) this.place = mergePoints(this.place, place);
  }

  close(vertex: string): Cell {
    this.accumulator.widen(this.terms.past);
    return {
      vertex,
      count: this.count,
      moments: this.accumulator.finish(),
      place: this.place,
      parts: this.parts?.close(),
    };
  }
}

export function widenCell(cell: Cell, terms: Terms): Cell {
  return {
    ...cell,
    moments: widenMoments(cell.moments, terms.past),
    parts: cell.parts && widenParts(cell.parts, terms),
  };
}

/** The rows of two cells with the same terms. The first cell's moments are overwritten. */
export function joinCells(first: Cell, second: Cell): Cell {
  mergeMoments(first.moments, second.moments);
  const place = second.place ? mergePoints(first.place, second.place) : first.place;
  const parts = first.parts && mergeParts([...first.parts, ...(second.parts ?? [])]);
  return { ...first, count: first.count + second.count, place, parts };
}

/** One cell for each key. */
export class KeyedCells implements CellSink<string> {
  private readonly cells = new Map<string, OpenCell>();
  private checkedWidth = 0;

  constructor(
    private readonly terms: Terms,
    private readonly folds?: number,
  ) {}

  add(key: string, row: Float64Array, facts: RowFacts): void {
    let cell = this.cells.get(key);
    if (!cell || row.length > this.checkedWidth) {
      const vertices = this.cells.size + (cell ? 0 : 1);
      checkSize(vertices, this.terms.features, row.length);
      if (this.folds) checkTuningSize(vertices, row.length, this.folds);
      this.checkedWidth = row.length;
    }
    if (!cell) this.cells.set(key, (cell = new OpenCell(this.terms)));
    cell.add(row, facts);
  }

  finish(): Cell[] {
    return [...this.cells].map(([key, cell]) => cell.close(key));
  }
}
