import {
  DateReader,
  daysOf,
  forEachCell,
  LabelReader,
  located,
  NumberReader,
} from "@slowvary/table";
import type { Batch, ColumnKind, DateOrder, NumberSpelling, TableHead } from "@slowvary/table";

export interface CellSpelling extends NumberSpelling {
  /** The user's word on the order of day and month. */
  readonly dateOrder?: DateOrder;
  /** The order to assume when the table itself does not show one. */
  readonly usualDateOrder?: DateOrder;
}

/** The slot of a value that the codebook has no place for. */
export const NO_SLOT = -1;

/** Gives each value of a column its slot in the encoded row: a fit's term, or a model's feature. */
export interface Codebook {
  numberSlot(value: number): number;
  levelSlot(label: string): number;
  missingSlot(): number;
  /** What a missing value puts in its slot. */
  readonly missingValue: number;
  /** Whether the column's kind is a guess that the user may still overrule. */
  readonly guessed?: boolean;
  /** Sees each number, those of dropped rows too, until it returns false. */
  watcher?: { add(value: number): boolean };
}

/** A column's share of a batch of encoded rows: for each row, a slot and the value to put there. */
export interface Encoded {
  readonly slots: Int32Array;
  readonly values: Float64Array;
}

/** Turns one column's cells into numbers, for fitting and for predicting alike. */
export class Encoder implements Encoded {
  slots = new Int32Array(0);
  values = new Float64Array(0);

  private table!: TableHead;
  private column = 0;
  private numbers: NumberReader | undefined;
  private labels: LabelReader | undefined;
  /** Outlives a table, since files that are read together share their order of day and month. */
  private readonly dates: DateReader;
  private datesLearnedFrom: TableHead | undefined;

  constructor(
    private readonly codebook: Codebook,
    private readonly spelling: CellSpelling,
  ) {
    this.dates = new DateReader(spelling.missing, spelling.dateOrder, spelling.styles);
  }

  /** Moves on to a table, which may spell its numbers in another way than the last. */
  start(table: TableHead, column: number): void {
    [this.table, this.column, this.numbers, this.labels] = [table, column, undefined, undefined];
  }

  /** Fills `slots` and `values`, but for the rows of weight 0. The next batch overwrites them. */
  encode(kind: Exclude<ColumnKind, "empty">, batch: Batch, weights: Float64Array): void {
    if (this.slots.length < weights.length) {
      this.slots = new Int32Array(weights.length);
      this.values = new Float64Array(weights.length);
    }
    if (kind === "text") this.encodeLevels(batch, weights);
    else if (kind === "date") this.encodeDates(batch, weights);
    else this.encodeNumbers(batch, weights, kind === "boolean");
  }

  /** Most cells pass through here, so the loop is written out. */
  private encodeNumbers({ rows, lines }: Batch, weights: Float64Array, booleans: boolean): void {
    const { table, column, codebook } = this;
    const reader = (this.numbers ??= new NumberReader(table, column, this.spelling, booleans));
    let r = 0;
    try {
      for (; r < rows.length; r++) {
        if (weights[r] === 0 && !codebook.watcher) continue;
        const value = reader.read(rows[r][column]);
        if (Number.isFinite(value)) {
          if (codebook.watcher?.add(value) === false) codebook.watcher = undefined;
        } else if (weights[r] > 0 && !Number.isNaN(value)) {
          throw reader.strayError(rows[r][column], codebook.guessed);
        }
        if (weights[r] > 0) this.put(r, value);
      }
    } catch (error) {
      throw located(error, table, lines[r], column);
    }
  }

  private encodeDates(batch: Batch, weights: Float64Array): void {
    const { table, column, dates } = this;
    if (this.datesLearnedFrom !== table)
      dates.learnFrom(table, column, this.spelling.usualDateOrder);
    this.datesLearnedFrom = table;
    forEachCell(table, batch, column, (cell, r) => {
      if (weights[r] === 0) return;
      const dateTime = dates.read(cell);
      this.put(r, dateTime ? daysOf(dateTime) : NaN);
    });
  }

  private encodeLevels(batch: Batch, weights: Float64Array): void {
    const reader = (this.labels ??= new LabelReader(this.table, this.column, this.spelling));
    forEachCell(this.table, batch, this.column, (cell, r) => {
      if (weights[r] === 0) return;
      const level = reader.read(cell);
      if (level === null) return this.put(r, NaN);
      this.slots[r] = this.codebook.levelSlot(level);
      this.values[r] = 1;
    });
  }

  private put(r: number, value: number): void {
    const { codebook } = this;
    const missing = Number.isNaN(value);
    this.slots[r] = missing ? codebook.missingSlot() : codebook.numberSlot(value);
    this.values[r] = missing ? codebook.missingValue : value;
  }
}
