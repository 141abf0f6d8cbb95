import type { Grouping } from "@slowvary/graphs";
import { InputError, quote } from "@slowvary/problem";
import {
  columnFor,
  forEachCell,
  holdsDates,
  indexOfName,
  keyOf,
  sampleSize,
  textOf,
} from "@slowvary/table";
import type { TableHead } from "@slowvary/table";
import type { Context } from "../gather/context.js";
import { Dealer, Timeline, type Bucket, type Splitter } from "./buckets.js";
import type { SplitSettings } from "./options.js";
import { periodSplitter } from "./period-splitter.js";
import { DATE_COLUMNS, DAY, periodColumns, TimeAxis } from "./time-axis.js";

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
  const { split, folds, seed, group, time } = settings;
  const dealer = new Dealer(folds, seed);
  if (group !== undefined) return groupSplitter(group, dealer);
  const isVertex = (name: string): boolean => indexOfName([by?.column ?? ""], name) === 0;
  const byPeriods =
    split === "forward" && (time === undefined || isVertex(time))
      ? periodSplitter(first, by, folds, context)
      : undefined;
  if (byPeriods) return byPeriods;
  const axis = split === "random" ? undefined : findTimeAxis(first, by, settings, context);
  if (split === "forward") return forwardSplitter(axis, folds);
  if (!axis && split !== "blocks")
    return timedSplitter(
      undefined,
      false,
      () => dealer.next(),
      () => "rows at random",
    );

  const span = axis
    ? axis.sampled.at(-1)! - axis.sampled[0]
    : first.reduce((sum, { sample }) => sum + sample.length, 0);
  let length = span / (BLOCKS_A_FOLD * folds) || 1;
  let words = axis ? `blocks of ${axis.name}` : "blocks of consecutive rows";
  if (axis?.isDate) {
    const longest = Math.min(
      length,
      LONGEST_BLOCK.get(by?.part ?? by?.column.toLowerCase() ?? "") ?? Infinity,
    );
    const [seconds, name] = BLOCKS.findLast(([seconds]) => seconds <= longest) ?? BLOCKS[0];
    [length, words] = [seconds, `whole ${name} of ${axis.name}`];
  }
  return timedSplitter(
    axis,
    false,
    (time) => dealer.of(Math.floor(time / length)),
    () => words,
  );
}

function findTimeAxis(
  first: readonly TableHead[],
  by: Grouping | null,
  { time, split, folds }: SplitSettings,
  context: Context,
): TimeAxis | undefined {
  const [table] = first;
  if (time !== undefined) {
    const axis = new TimeAxis([table.columns[columnFor(table, time, "time")]], first, context);
    if (axis.sampled.length > 0) return axis;
    throw new InputError(
      `--time needs a column of dates or numbers, but ${axis.name} begins with neither.`,
      { code: "bad-option", option: "time", column: time },
    );
  }
  // Where each date is a vertex, a block would take whole vertices away.
  const isVertex = (name: string): boolean =>
    by?.part === "moment" && by.column === name && split !== "forward";
  const dated = table.columns.filter((name, c) => {
    const cells = table.sample.slice(0, 200).map((row) => row[c]);
    return !isVertex(name) && holdsDates(name, cells, context.missing);
  });
  const triple = DATE_COLUMNS.map(
    (name) => table.columns[indexOfName(table.columns, name)] ?? name,
  );
  // A forecast is of later vertices, where those are times.
  const own =
    split === "forward" && (by?.part === "year" || by?.part === "moment") ? [by.column] : [];
  const periods = split === "forward" ? periodColumns(table, context) : [];
  const alone = (name: string): string[] => [name];
  const axes = [...own.map(alone), ...dated.map(alone), triple, ...periods.map(alone)]
    .filter((names) =>
      first.every(({ columns }) => names.every((name) => indexOfName(columns, name) >= 0)),
    )
    .map((names) => new TimeAxis(names, first, context));
  // A whole table with a handful of dates has too few blocks to deal.
  const whole = first.every(({ sample, columns }) => sample.length < sampleSize(columns.length));
  return axes.find(
    ({ sampled }) => sampled.length >= (whole && split === undefined ? 2 * folds : 2),
  );
}

function groupSplitter(group: string, dealer: Dealer): Splitter {
  let name = group;
  return {
    open(table) {
      const column = columnFor(table, group, "group");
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

function forwardSplitter(axis: TimeAxis | undefined, folds: number): Splitter {
  const span = axis ? axis.sampled.at(-1)! - axis.sampled[0] : 0;
  const timeline = new Timeline(axis?.isDate ? DAY / 2 ** 16 : span / 1024 || 1);
  return timedSplitter(
    axis,
    true,
    (time) => timeline.of(time),
    () => {
      const first = timeline.holdOutLast(1 / folds);
      if (Number.isNaN(first)) return "the latest rows";
      return axis
        ? `the rows from ${axis.format(first)} on in ${axis.name}`
        : `the rows after the first ${first}`;
    },
  );
}

/** Without a time axis, time is the count of rows. A row with no time has that of the row before. */
function timedSplitter(
  axis: TimeAxis | undefined,
  strict: boolean,
  bucketAt: (time: number) => Bucket,
  finish: () => string,
): Splitter {
  let time = axis ? axis.sampled[0] : -1;
  return {
    open(table) {
      const read = axis?.reader(table, strict);
      const column = axis?.indexIn(table) ?? 0;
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
