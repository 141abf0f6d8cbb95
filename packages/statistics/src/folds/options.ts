import { badOption, checkChoice, checkNumber, InputError } from "@slowvary/problem";

export const SPLITS = ["blocks", "random", "forward"] as const;
export const MOST_FOLDS = 20;

/** How rows are held out to tune on. None of it changes which columns are features. */
export interface SplitOptions {
  /** Blocks of time, single rows, or the latest rows. Default "blocks" if rows have a date, else "random". */
  readonly split?: (typeof SPLITS)[number];
  /** How many folds, each held out in turn; for "forward", one row in so many is held out. Default 5. */
  readonly folds?: number;
  /** The column of dates or numbers that orders the rows. Default: the first of dates, or the rows' order. */
  readonly time?: string;
  /** Rows with the same value in this column are held out together. */
  readonly group?: string;
}

export const SPLIT_OPTIONS = ["split", "folds", "time", "group"] as const;

/** All that decides a row's fold. */
export interface DealingOptions extends SplitOptions {
  /** For dealing rows into folds. Default 0. */
  readonly seed?: number;
}

export const DEALING_OPTIONS = [...SPLIT_OPTIONS, "seed"] as const;

/** How saved folds were dealt, as the options that would ask for just that. */
export interface Dealing extends DealingOptions {
  readonly folds: number;
}

export interface SplitSettings extends SplitOptions {
  readonly folds: number;
  readonly seed: number;
  /** If the folds are to be saved, the options as given. Every shard must then deal a group or a day alike. */
  readonly saving?: DealingOptions;
}

export function readSplitOptions(options: SplitOptions, seed: number): SplitSettings {
  const { split, folds = 5, time, group } = options;
  for (const [name, value] of Object.entries({ time, group })) {
    if (value === undefined || typeof value === "string") continue;
    throw badOption(name, "a column's name", value);
  }
  if (group !== undefined && (split !== undefined || time !== undefined)) {
    throw new InputError(
      "--group decides how rows are held out, so leave out --split and --time.",
      { code: "conflicting-options", option: "group" },
    );
  }
  if (time !== undefined && split === "random") {
    throw new InputError("--split random takes no notice of time, so leave out --time.", {
      code: "conflicting-options",
      option: "time",
    });
  }
  checkNumber(
    "folds",
    folds,
    `a whole number from 2 to ${MOST_FOLDS}`,
    (n) => Number.isInteger(n) && n >= 2 && n <= MOST_FOLDS,
  );
  return {
    split: split === undefined ? undefined : checkChoice("split", split, SPLITS),
    folds,
    time,
    group,
    seed,
  };
}

/** Statistics keep their folds apart if any option speaks of them. */
export function readSavedSplit(options: DealingOptions): SplitSettings | undefined {
  if (DEALING_OPTIONS.every((name) => options[name] === undefined)) return undefined;
  return { ...readSplitOptions(options, options.seed ?? 0), saving: options };
}
