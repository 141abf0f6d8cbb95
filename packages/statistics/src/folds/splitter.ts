import type { Grouping } from "@slowvary/graphs";
import { InputError, quote } from "@slowvary/problem";
import {
  columnFor,
  forEachCell,
  holdsDates,
  indexOfName,
  keyOf,
  labelOf,
  sampleSize,
  textOf,
} from "@slowvary/table";
import type { TableHead } from "@slowvary/table";
import type { Context } from "../gather/context.js";
import { Dealer, Timeline, type Bucket, type Splitter, type Unit } from "./buckets.js";
import { dealByName } from "./by-name.js";
import type { Dealing, SplitSettings } from "./options.js";
import { periodSplitter } from "./period-splitter.js";
import { DATE_COLUMNS, DAY, periodColumns, TimeAxis, type Strictness } from "./time-axis.js";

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
  const { split, folds, seed, group, time, saving } = settings;
  const dealer = new Dealer(folds, seed);
  const byName = dealByName(folds, seed);
  const dealt = (how: Omit<Dealing, "folds">, splitter: Splitter): Splitter =>
    saving ? { ...splitter, dealing: { folds, ...how, seed } } : splitter;
  if (group !== undefined) {
    // Another shard's format may spell 7 as 7.0.
    const bucketOf = (text: string): Bucket =>
      saving ? byName(keyOf(labelOf(text))) : dealer.of(keyOf(text));
    return dealt({ group }, groupSplitter(group, bucketOf));
  }
  const isVertex = (name: string): boolean => indexOfName([by?.column ?? ""], name) === 0;
  const byPeriods =
    split === "forward" && (time === undefined || isVertex(time))
      ? periodSplitter(first, by, folds, context)
      : undefined;
  if (byPeriods) return dealt({ split, time: by!.column }, byPeriods);
  const axis = split === "random" ? undefined : findTimeAxis(first, by, settings, context);
  const timed = { split: split ?? "blocks", time: axis?.columns.join() };
  if (split === "forward") return dealt(timed, forwardSplitter(axis, folds));
  if (!axis && split !== "blocks") return dealt({ split: "random" }, randomSplitter(dealer));
  if (axis && saving) return dealt(timed, daySplitter(axis, byName));
  return dealt(timed, blockSplitter(axis, first, by, folds, dealer));
}

function randomSplitter(dealer: Dealer): Splitter {
  return timedSplitter(
    { kind: "row" },
    "lenient",
    () => dealer.next(),
    () => "rows at random",
  );
}

/** A shard cannot know how long the others are, so its blocks have a length that no rows decide. */
function daySplitter(axis: TimeAxis, byName: (name: number) => Bucket): Splitter {
  return timedSplitter(
    { kind: "block", axis, length: axis.isDate ? DAY : 1 },
    "sure",
    (time) => byName(axis.isDate ? Math.floor(time / DAY) : time),
    () => `whole ${axis.isDate ? "days" : "groups"} of ${axis.name}`,
  );
}

function blockSplitter(
  axis: TimeAxis | undefined,
  first: readonly TableHead[],
  by: Grouping | null,
  folds: number,
  dealer: Dealer,
): Splitter {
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
    { kind: "block", axis, length },
    "lenient",
    (time) => dealer.of(Math.floor(time / length)),
    () => words,
  );
}

function findTimeAxis(
  first: readonly TableHead[],
  by: Grouping | null,
  { time, split, folds, saving }: SplitSettings,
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
  const spanning = (times: number): TimeAxis | undefined =>
    axes.find(({ sampled }) => sampled.length >= times);
  const ample = spanning(whole && split === undefined ? 2 * folds : 2);
  // A shard may hold a single day of many.
  return saving && split !== "forward" ? (ample ?? spanning(2) ?? spanning(1)) : ample;
}

function groupSplitter(group: string, bucketOf: (text: string) => Bucket): Splitter {
  let name = group;
  return {
    unit: { kind: "group" },
    open(table) {
      const column = columnFor(table, group, "group");
      name = table.columns[column];
      return ({ rows }, weights) => {
        const buckets: Bucket[] = [];
        rows.forEach((row, r) => {
          if (weights[r] > 0) buckets[r] = bucketOf(textOf(row[column]));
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
    { kind: "latest", axis },
    "strict",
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
  unit: Unit,
  strictness: Strictness,
  bucketAt: (time: number) => Bucket,
  finish: () => string,
): Splitter {
  const axis = "axis" in unit ? unit.axis : undefined;
  let time = axis ? axis.sampled[0] : -1;
  return {
    unit,
    open(table) {
      const read = axis?.reader(table, strictness);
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
