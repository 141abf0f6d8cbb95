import { InputError, quote, quoteList } from "@slowvary/problem";
import {
  CellError,
  errorAt,
  forEachCell,
  judgeColumn,
  keyOf,
  labelOf,
  LabelReader,
  parseBoolean,
} from "@slowvary/table";
import type { Batch, TableHead } from "@slowvary/table";
import type { Context } from "./context.js";
import { numbersOf, type ReadNumbers } from "./numbers-of.js";

/** What a target must be. "either" is a number, unless it has just two values. */
export type TargetNeed = "number" | "positive" | "count" | "outcome" | "either";

/** One of the two values of a yes-or-no target. */
export interface Outcome {
  readonly label: string;
  /** What stands for it in the rows. */
  readonly value: number;
  rows: number;
}

/** What outcomes are matched by: "Yes", "TRUE" and "1" are one. */
export function outcomeKey(cell: unknown): string {
  const label = labelOf(cell);
  return String(parseBoolean(label) ?? keyOf(label).toLowerCase());
}

/** Reads the target, and holds it to what is needed. */
export class TargetColumn {
  /** While they are at most two, and it may matter. */
  outcomes: Outcome[] | undefined;
  private readonly isLabelled: boolean;
  private readonly codes = new Map<string, { code: number; label: string }>();

  constructor(
    private readonly need: TargetNeed,
    cells: () => readonly unknown[],
    private readonly context: Context,
  ) {
    this.outcomes = need === "outcome" || need === "either" ? [] : undefined;
    this.isLabelled = need === "outcome" || (need === "either" && this.holdsTwoWords(cells()));
  }

  /** Whether the loss, as far as is known, is one that sums cannot serve. */
  get needsAllRows(): boolean {
    return this.need === "count" || this.outcomes !== undefined;
  }

  reader(table: TableHead, column: number): ReadNumbers {
    if (!this.isLabelled) return this.numberReader(table, column);
    const labels = new LabelReader(table, column, { ...this.context, styles: undefined });
    const known = new Map<string | null, number>([[null, NaN]]);
    return (batch) => {
      const values = new Float64Array(batch.rows.length);
      forEachCell(table, batch, column, (cell, r) => {
        const label = labels.read(cell);
        if (!known.has(label)) known.set(label, this.codeOf(label!));
        values[r] = known.get(label)!;
      });
      return values;
    };
  }

  /** Looks at the rows that are used, which have a weight. */
  check(
    table: TableHead,
    batch: Batch,
    column: number,
    targets: Float64Array,
    weights: Float64Array,
  ): void {
    const { need } = this;
    if (need !== "positive" && !this.needsAllRows) return;
    forEachCell(table, batch, column, (cell, r) => {
      if (weights[r] === 0) return;
      if (need === "positive" && targets[r] <= 0) throw noLogarithm(cell);
      if (need === "count" && targets[r] < 0) throw negativeCount(cell);
      if (this.outcomes) this.tally(this.outcomes, targets[r], cell);
    });
  }

  /** Two words are no stray cells: calling one of them missing would not help. */
  private numberReader(table: TableHead, column: number): ReadNumbers {
    const read = numbersOf(table, column, this.context, true);
    return (batch) => {
      try {
        return read(batch);
      } catch (error) {
        const cells = table.sample.map((row) => row[column]);
        const isStray = error instanceof InputError && error.code === "not-a-number";
        if (!isStray || !this.holdsTwoWords(cells)) throw error;
        const text = `${quote(error.cell)} is not a number, and the column looks like a yes or no.`;
        throw errorAt(table, error.row ?? NaN, table.columns[column], text, {
          code: "not-a-number",
          option: "family",
          cell: error.cell,
          advice: "Fit it with --family binomial.",
        });
      }
    };
  }

  private tally(outcomes: Outcome[], value: number, cell: unknown): void {
    const known = outcomes.find((outcome) => outcome.value === value);
    if (known) known.rows++;
    else if (outcomes.length === 2) this.outcomes = undefined;
    else outcomes.push({ label: structuredClone(labelOf(cell)), value, rows: 1 });
  }

  private holdsTwoWords(cells: readonly unknown[]): boolean {
    const { missing } = this.context;
    const present = cells.filter((cell) => !missing.inText(cell));
    const isNumeric = ["number", "boolean"].includes(judgeColumn(cells, missing).kind);
    return !isNumeric && present.length > 0 && new Set(present.map(outcomeKey)).size <= 2;
  }

  private codeOf(label: string): number {
    const { codes } = this;
    const key = outcomeKey(label);
    if (!codes.has(key) && codes.size === 2) {
      const others = quoteList([...codes.values()].map(({ label }) => label));
      throw new CellError(
        `${quote(label)} is a third value after ${others}, but a yes-or-no target has two.`,
        {
          code: "out-of-range",
          option: "family",
          cell: label,
          advice: `Correct it, or add --missing ${quote(label)} to drop such rows.`,
        },
      );
    }
    if (!codes.has(key)) codes.set(key, { code: codes.size, label });
    return codes.get(key)!.code;
  }
}

export function noLogarithm(cell: unknown): CellError {
  return new CellError(`${quote(cell)} has no logarithm, which needs a target above 0.`, {
    code: "out-of-range",
    option: "transform",
    cell: String(cell),
    advice: "Leave out --transform log, or for counts use --family poisson.",
  });
}

function negativeCount(cell: unknown): CellError {
  return new CellError(`a count must be 0 or more, but is ${quote(cell)}.`, {
    code: "out-of-range",
    option: "family",
    cell: String(cell),
  });
}
