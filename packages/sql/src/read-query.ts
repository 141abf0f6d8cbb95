import { counted, InputError, quote } from "@slowvary/problem";
import { checkHasRows, type GatherSettings, type TableStatistics } from "@slowvary/statistics";
import { takeCensus } from "./census.js";
import { withoutCounters } from "./counters.js";
import { sumColumns } from "./plain.js";
import { drawSample, fetchRows, type Sample } from "./sample.js";
import { gatherSample, type Sampled } from "./sampled.js";
import { selectColumns } from "./selection.js";
import type { Source } from "./source.js";
import { Grouping } from "./sums/grouping.js";

/** The most that is sent back of a table's own rows, unless the fit says. */
const CAPACITIES = {
  /** Enough to judge the columns by. */
  least: { rows: 20_000, cells: 1_000_000 },
  /** Within this a file's bins are exact quantiles, and so are ours. */
  bins: { rows: 100_000, cells: 4_000_000 },
  /** A yes-or-no or count target needs them all. */
  deviance: { rows: 1_000_000, cells: 10_000_000 },
};

/** A query's result as raw moments. A sample that holds all of it is simply read as a file is. */
export async function readQuery(
  source: Source,
  settings: GatherSettings,
): Promise<TableStatistics> {
  const learning = settings.needs?.learning;
  const selection = selectColumns(source, settings);
  const gather = (sample: Sample): Sampled => gatherSample(source, sample, settings);
  async function allRows(): Promise<Sampled> {
    const rows = await fetchRows(source, selection, CAPACITIES.deviance);
    if (rows.isWhole) return gather(rows);
    throw tooManyRows(selection.target.name, rows.rows.length);
  }

  const isDeviance = learning?.target === "outcome" || learning?.target === "count";
  const capacity = selection.isBinned
    ? CAPACITIES.bins
    : (settings.needs?.capacity ?? CAPACITIES.least);
  let sampled = isDeviance
    ? await allRows()
    : gather(await drawSample(source, selection, capacity));
  if (!sampled.sample.isWhole && sampled.statistics.sample!.outcomes?.length === 2)
    sampled = await allRows();
  checkSample(sampled);
  if (sampled.sample.isWhole) return withoutCounters(sampled.statistics, sampled.sample);

  const grouping = new Grouping(source, sampled);
  const statistics = await (learning
    ? takeCensus(grouping, learning.target === "positive")
    : sumColumns(grouping));
  return withoutCounters(statistics, sampled.sample);
}

function checkSample({ sample, statistics }: Sampled): void {
  if (sample.rows.length === 0)
    throw new InputError("The query's result has no rows.", { code: "no-data", option: "sql" });
  if (sample.isWhole) return;
  try {
    checkHasRows(statistics);
  } catch (error) {
    const { message, code, option, column } = error as InputError;
    throw new InputError(`In a sample of the query's rows: ${message}`, { code, option, column });
  }
}

function tooManyRows(target: string, most: number): InputError {
  return new InputError(
    `As a yes-or-no or count target, ${quote(target)} needs its rows and not their sums, and with these columns at most ${counted(most, "row")} are fetched.`,
    {
      code: "too-large",
      option: "family",
      advice: "Sample the rows in the query, or use --family gaussian.",
    },
  );
}
