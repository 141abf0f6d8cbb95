import { checkTuningSize, InputError, quote } from "@slowvary/problem";
import { looseName } from "@slowvary/table";
import { latest } from "../folds/buckets.js";
import { DEALING_OPTIONS, type DealingOptions } from "../folds/options.js";
import type { TableStatistics } from "../statistics.js";

/** Refuses to tune on saved folds that are not those asked for, or that cannot serve. */
export function checkSavedFolds(statistics: TableStatistics, options: DealingOptions): void {
  checkDealtAs(statistics, options);
  const { dealing, split, sums, terms } = statistics;
  if (!dealing) return;
  const folds = new Set(
    sums.flatMap(({ buckets = [] }) => buckets.map(({ bucket }) => latest(bucket).fold)),
  );
  if (folds.size < 2) {
    throw new InputError(`The statistics hold out ${split}, which leaves none to tune on.`, {
      code: "cannot-tune",
      option: "split",
      advice:
        "Gather them again with --split random, or give one value for each budget and weight.",
    });
  }
  checkTuningSize(sums.length, terms.length, sums.length * terms.length, folds.size);
}

/** The folds were settled when the rows were read, so an option can only repeat what was done. */
export function checkDealtAs(
  { dealing, split, lostFolds }: TableStatistics,
  options: DealingOptions,
): void {
  if (lostFolds) throw new InputError(lostFolds, { code: "cannot-merge", option: "folds" });
  if (!dealing) return;
  for (const option of DEALING_OPTIONS) {
    const [given, saved] = [options[option], dealing[option]];
    if (given === undefined || (option === "seed" && saved === undefined)) continue;
    if (saved !== undefined && looseName(`${given}`) === looseName(`${saved}`)) continue;
    const fact =
      typeof saved === "number" ? `were gathered with --${option} ${saved}` : `hold out ${split}`;
    throw new InputError(`--${option} is ${quote(given)}, but the statistics ${fact}.`, {
      code: "conflicting-options",
      option,
      advice: "Leave it out, or gather them again with it.",
    });
  }
}
