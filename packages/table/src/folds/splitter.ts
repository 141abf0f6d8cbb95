import { InputError, quote } from "@slowvary/problem";
import type { Context } from "../gather/feature-column.js";
import type { Grouping } from "../gather/grouping.js";
import { holdsDates } from "../gather/kinds.js";
import { findColumn, indexOfName } from "../names.js";
import { forEachCell, sampleSize, type Batch, type TableHead } from "../table.js";
import { keyOf, textOf } from "../values/labels.js";
import { Dealer, Timeline, type Bucket } from "./buckets.js";
import { Clock, DATE_PARTS, DAY } from "./clock.js";
import type { SplitSettings } from "./options.js";

/** Decides, as rows arrive, which are held out together. */
export interface Splitter {
  /** A function from a table's batch to the buckets of its rows; those of weight 0 have none. */
  open(table: TableHead): (batch: Batch, weights: Float64Array) => Bucket[];
  /** Settles each bucket's fold, and says in words how the rows were split. */
  finish(): string;
}

/** Lengths for blocks of time, in seconds. */
const BLOCKS: [number, string][] = [
  [1, "seconds"],
  [60, "minutes"],
  [3600, "hours"],
  [DAY, "days"],
  [7 * DAY, "weeks"],
  [28 * DAY, "four-week blocks"],
  [364 * DAY, "years"],
];
/** A block must be well inside a vertex that is itself a stretch of time. */
const LONGEST_BLOCK = new Map([
  ["week", DAY],
  ["month", 7 * DAY],
  ["year", 28 * DAY],
]);
/** The first rows must span this many blocks for each fold. */
const BLOCKS_A_FOLD = 4;

export function splitterFor(
  first: readonly TableHead[],
  by: Grouping | null,
  settings: SplitSettings,
  context: Context,
): Splitter {
  const { split, folds, seed, group } = settings;
  const dealer = new Dealer(folds, seed);
  if (group !== undefined) return groupSplitter(group, dealer);
  const clock = split === "random" ? undefined : findClock(first, by, settings, context);
  if (split === "forward") return forwardSplitter(clock, folds);
  if (!clock && split !== "blocks")
    return timedSplitter(
      undefined,
      false,
      () => dealer.next(),
      () => "rows at random",
    );

  const span = clock
    ? clock.sampled.at(-1)! - clock.sampled[0]
    : first.reduce((sum, { sample }) => sum + sample.length, 0);
  let length = span / (BLOCKS_A_FOLD * folds) || 1;
  let words = clock ? `blocks of ${clock.name}` : "blocks of consecutive rows";
  if (clock?.isDate) {
    const longest = Math.min(
      length,
      LONGEST_BLOCK.get(by?.part ?? by?.column.toLowerCase() ?? "") ?? Infinity,
    );
    const [seconds, name] = BLOCKS.findLast(([seconds]) => seconds <= longest) ?? BLOCKS[0];
    [length, words] = [seconds, `whole ${name} of ${clock.name}`];
  }
  return timedSplitter(
    clock,
    false,
    (time) => dealer.of(Math.floor(time / length)),
    () => words,
  );
}

function findClock(
  first: readonly TableHead[],
  by: Grouping | null,
  { time, split, folds }: SplitSettings,
  context: Context,
): Clock | undefined {
  const [table] = first;
  if (time !== undefined) {
    const clock = new Clock([table.columns[findColumn(table, time, "for --time")]], first, context);
    if (clock.sampled.length > 0) return clock;
    throw new InputError(
      `--time needs a column of dates or numbers, but ${clock.name} begins with neither.`,
    );
  }
  // Where each date is a vertex, a block would take whole vertices away.
  const isVertex = (name: string): boolean =>
    by?.part === "moment" && by.column === name && split !== "forward";
  const dated = table.columns.filter((name, c) => {
    const cells = table.sample.slice(0, 200).map((row) => row[c]);
    return !isVertex(name) && holdsDates(name, cells, context.missing);
  });
  const parts = DATE_PARTS.map((part) => table.columns[indexOfName(table.columns, part)] ?? part);
  const clocks = [...dated.map((name) => [name]), parts]
    .filter((names) =>
      first.every(({ columns }) => names.every((name) => indexOfName(columns, name) >= 0)),
    )
    .map((names) => new Clock(names, first, context));
  // A whole table with a handful of dates has too few blocks to deal.
  const whole = first.every(({ sample, columns }) => sample.length < sampleSize(columns.length));
  return clocks.find(
    ({ sampled }) => sampled.length >= (whole && split === undefined ? 2 * folds : 2),
  );
}

function groupSplitter(group: string, dealer: Dealer): Splitter {
  let name = group;
  return {
    open(table) {
      const column = findColumn(table, group, "for --group");
      name = table.columns[column];
      return ({ rows }, weights) => {
        const buckets: Bucket[] = [];
        rows.forEach((row, r) => {
          if (weights[r] > 0) buckets[r] = dealer.of(keyOf(textOf(row[column])));
        });
        return buckets;
      };
    },
    finish: () => `whole groups of ${quote(name)}`,
  };
}

function forwardSplitter(clock: Clock | undefined, folds: number): Splitter {
  const span = clock ? clock.sampled.at(-1)! - clock.sampled[0] : 0;
  const timeline = new Timeline(clock?.isDate ? DAY / 2 ** 16 : span / 1024 || 1);
  return timedSplitter(
    clock,
    true,
    (time) => timeline.of(time),
    () => {
      const first = timeline.holdOutLast(1 / folds);
      if (Number.isNaN(first)) return "the latest rows";
      return clock
        ? `the rows from ${clock.format(first)} on in ${clock.name}`
        : `the rows after the first ${first}`;
    },
  );
}

/** Without a clock, time is the count of rows. A row with no time has that of the row before. */
function timedSplitter(
  clock: Clock | undefined,
  strict: boolean,
  bucketAt: (time: number) => Bucket,
  finish: () => string,
): Splitter {
  let time = clock ? clock.sampled[0] : -1;
  return {
    open(table) {
      const read = clock?.reader(table, strict);
      const column = clock?.indexIn(table) ?? 0;
      return (batch, weights) => {
        const buckets: Bucket[] = [];
        forEachCell(table, batch, column, (_, r) => {
          if (weights[r] === 0) return;
          const own = read ? read(batch.rows[r]) : time + 1;
          if (!Number.isNaN(own)) time = own;
          buckets[r] = bucketAt(time);
        });
        return buckets;
      };
    },
    finish,
  };
}
