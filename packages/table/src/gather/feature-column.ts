import { counted, LIMITS, quote } from "@slowvary/problem";
import type { ColumnSummary } from "../summary.js";
import { CellError, forEachCell, located, type Batch, type TableHead } from "../table.js";
import { daysOf } from "../values/date-parts.js";
import { DateReader } from "../values/date-reader.js";
import type { DateOrder } from "../values/dates.js";
import { keyOf, LabelReader } from "../values/labels.js";
import { NumberReader, type NumberSpelling } from "../values/number-reader.js";
import { Tallier } from "./identifiers.js";
import { holdsNumericDates, judgeColumn } from "./kinds.js";
import type { Terms } from "./terms.js";

export interface Context extends NumberSpelling {
  readonly dateOrder?: DateOrder;
  readonly terms: Terms;
  /** How many parts each cell is divided into for tuning, if it is. */
  readonly folds?: number;
  readonly warnings: string[];
}

/** Turns one column's cells into terms, a batch at a time. */
export class FeatureColumn {
  readonly summary: ColumnSummary;
  /** For each row of the batch: a term, and its value. */
  slots = new Int32Array(0);
  values = new Float64Array(0);

  private table!: TableHead;
  private index = 0;
  private numbers: NumberReader | undefined;
  private labels: LabelReader | undefined;
  private readonly dates: DateReader;
  private datesLearnedFrom: TableHead | undefined;
  private tallier: Tallier | undefined;
  private valueSlot = -1;
  private missingSlot = -1;
  private readonly levels = new Map<string, number>();

  constructor(
    name: string,
    named: boolean,
    private readonly categorical: boolean,
    private readonly context: Context,
  ) {
    this.summary = { name, kind: "empty", named: named || categorical, skipped: false, missing: 0 };
    this.dates = new DateReader(context.missing, context.dateOrder);
    this.tallier = this.summary.named ? undefined : new Tallier(name);
  }

  /** Settles the column's kind, unless these cells are all missing. */
  judge(cells: readonly unknown[]): void {
    const { summary, categorical, context } = this;
    const { kind, identifier = false, mixed } = judgeColumn(cells, context.missing);
    const dated = kind === "number" && !summary.named && holdsNumericDates(summary.name, cells);
    summary.kind = categorical ? "text" : dated ? "date" : kind;
    summary.skipped = !summary.named && (summary.kind === "date" || identifier);
    if (mixed && !categorical && !summary.skipped) {
      context.warnings.push(
        `${quote(summary.name)} mixes words and numbers, and was read as categories.`,
      );
    }
  }

  /** Moves on to another table, which may spell its numbers in another way. */
  start(table: TableHead, index: number): void {
    [this.table, this.index, this.numbers, this.labels] = [table, index, undefined, undefined];
    this.tallier?.startPart();
  }

  /** Fills `slots` and `values` for the rows with a weight. False if the column gives no terms. */
  encode(batch: Batch, weights: Float64Array): boolean {
    const { summary } = this;
    if (summary.kind === "empty") this.judge(batch.rows.map((row) => row[this.index]));
    if (summary.skipped) return false;
    if (this.slots.length < weights.length) {
      this.slots = new Int32Array(weights.length);
      this.values = new Float64Array(weights.length);
    }
    if (summary.kind === "empty") {
      summary.missing += weights.filter((weight) => weight > 0).length;
      return false;
    }
    // The column was empty until this batch.
    if (summary.missing > 0 && this.missingSlot < 0) this.addMissingTerm(1);
    if (summary.kind === "text") this.encodeLevels(batch, weights);
    else if (summary.kind === "date") this.encodeDates(batch, weights);
    else this.encodeNumbers(batch, weights);
    return true;
  }

  finish(): ColumnSummary {
    const tally = this.summary.kind === "number" ? this.tallier?.tally : undefined;
    return { ...this.summary, tally: tally?.count ? tally : undefined };
  }

  /** Most cells pass through here, so the loop is written out. */
  private encodeNumbers({ rows, lines }: Batch, weights: Float64Array): void {
    const { table, index, summary } = this;
    const booleans = summary.kind === "boolean";
    const reader = (this.numbers ??= new NumberReader(table, index, this.context, booleans));
    let r = 0;
    try {
      for (; r < rows.length; r++) {
        // A row counter is judged on dropped rows too.
        if (weights[r] === 0 && !this.tallier) continue;
        const value = reader.read(rows[r][index]);
        if (Number.isFinite(value)) {
          if (this.tallier?.add(value) === false) this.tallier = undefined;
        } else if (weights[r] > 0 && !Number.isNaN(value)) {
          const advice = `, or --categorical ${quote(summary.name)} if the column holds categories`;
          throw reader.strayError(rows[r][index], advice);
        }
        if (weights[r] > 0) this.put(r, value);
      }
    } catch (error) {
      throw located(error, table, lines[r], index);
    }
  }

  private encodeDates(batch: Batch, weights: Float64Array): void {
    if (this.datesLearnedFrom !== this.table) this.dates.learnFrom(this.table, this.index);
    this.datesLearnedFrom = this.table;
    forEachCell(this.table, batch, this.index, (cell, r) => {
      if (weights[r] === 0) return;
      const moment = this.dates.read(cell);
      this.put(r, moment ? daysOf(moment) : NaN);
    });
  }

  private encodeLevels(batch: Batch, weights: Float64Array): void {
    const reader = (this.labels ??= new LabelReader(this.table, this.index, this.context));
    forEachCell(this.table, batch, this.index, (cell, r) => {
      if (weights[r] === 0) return;
      const level = reader.read(cell);
      if (level === null) return this.put(r, NaN);
      this.slots[r] =
        this.levels.get(level) ?? this.levels.get(keyOf(level)) ?? this.addLevel(level);
      this.values[r] = 1;
    });
  }

  private put(r: number, value: number): void {
    if (Number.isNaN(value)) {
      if (this.missingSlot < 0) this.addMissingTerm(0);
      this.summary.missing++;
      this.slots[r] = this.missingSlot;
      this.values[r] = 1;
      return;
    }
    if (this.valueSlot < 0) {
      // A real value as the placeholder loses no digits in a column with a large offset.
      const term = { column: this.summary.name, role: "value", placeholder: value } as const;
      this.valueSlot = this.context.terms.add(term, value);
    }
    this.slots[r] = this.valueSlot;
    this.values[r] = value;
  }

  private addMissingTerm(past: number): void {
    this.missingSlot = this.context.terms.add({ column: this.summary.name, role: "missing" }, past);
  }

  private addLevel(level: string): number {
    const { name } = this.summary;
    if (this.levels.size === LIMITS.levels) {
      throw new CellError(
        `the column has more than ${counted(LIMITS.levels, "level")}, which is the limit. ` +
          `Leave it out with --drop ${quote(name)}, or group its values.`,
      );
    }
    const slot = this.context.terms.add({ column: name, role: "level", level }, 0);
    this.levels.set(keyOf(level), slot);
    return slot;
  }
}
