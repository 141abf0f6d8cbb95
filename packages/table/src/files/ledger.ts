import type { Row } from "../table.js";
import { textOf } from "../values/labels.js";
import { decimalShownBy, markOf, parseNumber, parsePlain } from "../values/numbers.js";
import type { Decimal } from "../values/numbers.js";

/** A total may reach back over this many others. */
const MOST_MARKS = 100;

/** The size of the numbers in each column of some ordinary rows. */
export class Ranges {
  private readonly decimal: Decimal;
  private readonly largest: number[] = [];

  constructor(rows: readonly Row[]) {
    const cells = rows.slice(0, 50).flat();
    const shown = cells.map((cell) => typeof cell === "string" && decimalShownBy(cell.trim()));
    const count = (mark: Decimal): number => shown.filter((one) => one === mark).length;
    this.decimal = count("comma") > count("point") ? "comma" : "point";
    for (const row of rows) {
      this.numbersOf(row).forEach((value, c) => {
        this.largest[c] = Math.max(this.largest[c] ?? 0, Math.abs(value) || 0);
      });
    }
  }

  /** NaN stands for whatever is not a number. */
  numbersOf(row: Row): number[] {
    return row.map((cell) => {
      if (typeof cell === "number" || typeof cell === "bigint") return Number(cell);
      if (typeof cell !== "string" || cell === "") return NaN;
      const plain = parsePlain(cell, markOf(this.decimal));
      return Number.isNaN(plain) ? parseNumber(cell, this.decimal) : plain;
    });
  }

  /** Whether a third of a row's numbers, or more, are `factor` times the largest of their columns. */
  isExceeded(row: Row, factor: number): boolean {
    const ratios = this.numbersOf(row).map((value, c) => Math.abs(value) / this.largest[c]);
    const known = ratios.filter(Number.isFinite);
    return known.length > 0 && 3 * known.filter((ratio) => ratio > factor).length >= known.length;
  }
}

interface Sums {
  readonly sums: number[];
  readonly counts: number[];
}

/** Running sums of a table's columns, which tell whether a row is the total of those before it. */
export class Ledger {
  private readonly running: Sums = { sums: [], counts: [] };
  /** The running sums at the start, and wherever else a group may have begun. */
  private readonly marks: Sums[] = [{ sums: [], counts: [] }];
  private previous: readonly number[] = [];

  constructor(private readonly ranges: Ranges) {}

  add(row: Row): void {
    const { sums, counts } = this.running;
    this.previous = this.ranges.numbersOf(row);
    this.previous.forEach((value, c) => {
      if (!Number.isFinite(value)) return;
      sums[c] = (sums[c] ?? 0) + value;
      counts[c] = (counts[c] ?? 0) + 1;
    });
  }

  /** A new group begins here. */
  mark(): void {
    const { sums, counts } = this.running;
    if (this.marks.length === MOST_MARKS) this.marks.splice(1, 1);
    this.marks.push({ sums: [...sums], counts: [...counts] });
  }

  /** Whether a row sums or averages a group, which then ends with the groups inside it. */
  closes(row: Row): boolean {
    const numbers = this.ranges.numbersOf(row);
    const start = this.marks.findLastIndex((mark) => this.agrees(row, numbers, mark));
    if (start < 0) return false;
    this.marks.length = start + 1;
    this.mark();
    return true;
  }

  private agrees(row: Row, numbers: readonly number[], mark: Sums): boolean {
    let [sums, means, misses] = [0, 0, 0];
    numbers.forEach((value, c) => {
      const count = this.running.counts[c] - (mark.counts[c] ?? 0);
      if (!Number.isFinite(value) || !(count > 0)) return;
      const sum = this.running.sums[c] - (mark.sums[c] ?? 0);
      if (value !== 0 && isNear(value, sum, row[c], count)) sums++;
      // A column that labels the group repeats its value, and proves nothing.
      else if (value === this.previous[c]) return;
      else if (isNear(value, sum / count, row[c], 0)) means++;
      else misses++;
    });
    // A ratio in a total row is neither a sum nor a mean.
    return sums > 0 ? sums >= misses : means > 1 && misses === 0;
  }
}

/** Equal but for the rounding of the cell and of `terms` others, and within 1%. */
function isNear(value: number, exact: number, cell: unknown, terms: number): boolean {
  const error = Math.abs(value - exact);
  if (error > 0.01 * Math.abs(value)) return false;
  const decimals = /[.,](\d+)\D*$/.exec(textOf(cell))?.[1].length ?? 0;
  return error <= 0.5 * 10 ** -decimals * (1 + Math.sqrt(terms)) + 1e-6 * Math.abs(value);
}
