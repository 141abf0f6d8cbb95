import { createWarning, quoteList, type Warning } from "@slowvary/problem";
import type { FeatureColumn } from "./feature-column.js";

/** 99, -9, 999.9, 9998, -666666666, and the ends of the whole numbers that computers hold. */
const CUSTOMARY =
  /^(-9(\.9+)?|-?9+[789](\.9+)?|-?([1-8])\4{2,}(\.\4+)?|-(77|88)|-?3276[78]|65535|-?214748364[78]|4294967295)$/;
/** These are often true values, so they must come more than once. */
const ROUND = /^-([1-8]|[1-9]0{2,})$/;

/** After this many values of a column, only those at its ends are kept. */
const KEPT = 500;

const isCustomary = (value: number): boolean =>
  Math.abs(value) >= 1e20 || CUSTOMARY.test(`${value}`);
const isSuspect = (value: number): boolean => isCustomary(value) || ROUND.test(`${value}`);

/** Whether a suspect value, which came `count` times, is too far from the others (ascending). */
function standsApart(value: number, count: number, others: readonly number[]): boolean {
  const [least, most] = [others[0], others.at(-1)!];
  const gap = Math.max(least - value, value - most);
  if (count === 1 && !isCustomary(value)) return false;
  // The only negative value, and well clear of where the others begin.
  const isLone = value < 0 && least >= 0 && others.length >= 5 && gap > 2 * (others[4] - least);
  if (isLone && (count > 1 || value <= -99)) return true;
  // Among prices like 499, 999 is one more.
  const prices = others.filter((other) => /9(\.9+)?$/.test(`${other}`));
  if (prices.length > others.length / 2 && gap < 50 * (most - least)) return false;
  return gap > (count > 1 && isCustomary(value) ? 1.5 : 5) * (most - least);
}

/** Looks for a number that stands for "missing", in a column's first rows and ever fewer later ones. */
class StandInWatch {
  private readonly values: number[] = [];
  private least = Infinity;
  private most = -Infinity;
  private stride = 1;
  /** How many rows were looked at with this stride. */
  private looked = 0;
  /** Where the next row to look at is, from the start of the next batch. */
  private next = 0;

  constructor(
    readonly name: string,
    private readonly first: number,
  ) {}

  /** `raw` may hold anything where a value is missing, and `valueAt` then gives NaN. */
  add(weights: Float64Array, raw: Float64Array, valueAt: (r: number) => number): void {
    const { values, first } = this;
    let { next: r, stride, looked } = this;
    for (; r < weights.length; r += stride) {
      const isPlain = raw[r] > this.least && raw[r] < this.most && values.length >= KEPT;
      if (!isPlain && weights[r] > 0) this.keep(valueAt(r));
      if (++looked < first || values.length === 0) continue;
      looked = 0;
      // An odd stride does not fall in step with rows that alternate.
      stride = 16 * stride + 1;
    }
    this.next = r - weights.length;
    this.stride = stride;
    this.looked = looked;
  }

  private keep(value: number): void {
    if (Number.isNaN(value)) return;
    this.values.push(value);
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  /** The suspect values beyond all the others, and whether each is far enough to be sure of. */
  suspects(): { value: number; isClear: boolean }[] {
    if (!isSuspect(this.least) && !isSuspect(this.most)) return [];
    const counts = new Map<number, number>();
    for (const value of this.values) counts.set(value, (counts.get(value) ?? 0) + 1);
    const distinct = [...Float64Array.from(counts.keys()).sort()];
    const isPlain = (value: number): boolean => !isSuspect(value);
    const [start, end] = [distinct.findIndex(isPlain), distinct.findLastIndex(isPlain) + 1];
    if (end - start < 2 || start < 0) return [];
    const others = distinct.slice(start, end);
    // A run like -3, -2, -1 that goes on from the others is part of them.
    while (others[0] > -10 && others[0] <= 0 && counts.has(others[0] - 1))
      others.unshift(others[0] - 1);
    return distinct
      .filter((value) => value < others[0] || value > others.at(-1)!)
      .map((value) => ({ value, isClear: standsApart(value, counts.get(value)!, others) }));
  }
}

/** One warning for each value that is clearly a stand-in somewhere, with all the columns it ends. */
function standInWarnings(watches: readonly StandInWatch[]): Warning[] {
  const found = watches.flatMap((watch) =>
    watch.suspects().map((suspect) => ({ ...suspect, name: watch.name })),
  );
  const clear = new Set(found.filter(({ isClear }) => isClear).map(({ value }) => value));
  return [...clear].slice(0, 5).map((value) => {
    const names = found
      .filter((own) => own.value === value && (own.isClear || value <= -99))
      .map(({ name }) => name);
    return createWarning(
      `${value} is far from the other values of ${quoteList(names, 6)}, and was read as a number.`,
      {
        code: "outliers",
        option: "missing",
        column: names[0],
        cell: `${value}`,
        advice: `Add --missing ${value} if it means "no value".`,
      },
    );
  });
}

/** Watches the target and the numeric features, in all of the `first` rows. */
export class StandIns {
  private readonly watches: readonly StandInWatch[];

  constructor(
    target: string,
    private readonly features: readonly FeatureColumn[],
    first: number,
  ) {
    const names = [target, ...features.map(({ name }) => name)];
    this.watches = names.map((name) => new StandInWatch(name, first));
  }

  /** The features must have encoded the batch. */
  add(targets: Float64Array, weights: Float64Array): void {
    this.watches[0].add(weights, targets, (r) => targets[r]);
    this.features.forEach((column, c) => {
      const { kind, skipped } = column.profile;
      if (kind === "number" && !skipped)
        this.watches[c + 1].add(weights, column.values, (r) => column.valueAt(r));
    });
  }

  warnings(): Warning[] {
    return standInWarnings(this.watches);
  }
}
