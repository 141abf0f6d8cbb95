import type { LabelledGraph } from "@slowvary/graphs";
import { mapMoments, type Dataset, type Warning } from "@slowvary/problem";
import { columnFor } from "@slowvary/table";
import { datasetOf } from "../dataset.js";
import { columnWarnings } from "../column-warnings.js";
import { chooseColumns, type ColumnChoice } from "../features.js";
import type { TableSettings } from "../options.js";
import type { TableStatistics } from "../statistics.js";
import { arrangeRows } from "./arrange.js";
import type { Feature, HeldRows } from "./held.js";
import { TARGET_TERM } from "./keeper.js";
import { momentsOfSums } from "./moments.js";
import { settleOutcomes, type Outcomes } from "./outcomes.js";

/** A table whose features are yet to be made. */
export interface HeldTable {
  readonly rows: HeldRows;
  /** If those are a sample: each vertex's moments of some features and the target, over all the rows. */
  readonly sumAll?: (
    features: readonly Feature[],
    logarithm: boolean,
  ) => Promise<Pick<Dataset, "moments" | "counts">>;
  readonly leastTarget: number;
  /** The column, as the table spells it. */
  readonly exposure?: string;
  /** If the target is yes or no, which the rows hold as 1 and 0. */
  readonly outcomes?: Outcomes & { readonly isGuess: boolean };
  /** The features that every vertex must use, as the user named them. */
  readonly include: readonly string[];
  /** What to say of the columns, which depends on how they are used. */
  warnings(use: { readonly calendar: boolean; readonly filled: boolean }): Warning[];
}

/** The table, and its dataset with the target alone. It spends the statistics. */
export function holdTable(
  statistics: TableStatistics,
  choice: ColumnChoice & Pick<TableSettings, "positive" | "exposure">,
  labelled: LabelledGraph,
): { held: HeldTable; frame: Dataset } {
  const { kept, leftOut } = chooseColumns(statistics, choice);
  const names = kept.map(({ name }) => name);
  const rows = arrangeRows(statistics, names, labelled.labels);
  const byVertex = (own: TableStatistics, width: number): Dataset => {
    const combinations = Array.from({ length: width }, (_, column) => ({ column }));
    const everything = { names: [], columns: [], combinations, included: [], warnings: [] };
    return datasetOf(own, everything, labelled);
  };
  const summed = byVertex(statistics, statistics.terms.length);
  const targetAlone = mapMoments([{ column: TARGET_TERM }], { consume: false });
  const dated = new Set(rows.columns.filter(({ part }) => part).map(({ name }) => name));
  const { leastTarget, sumFeatures } = statistics.sample!;
  const sumAll: HeldTable["sumAll"] = async (features, logarithm) => {
    const { moments, counts } = sumFeatures
      ? byVertex(
          { ...statistics, sums: await sumFeatures(rows, features, logarithm) },
          features.length + 1,
        )
      : { ...summed, moments: momentsOfSums(summed.moments, rows, features, logarithm) };
    return { moments, counts };
  };
  return {
    frame: { ...summed, moments: summed.moments.map(targetAlone) },
    held: {
      rows,
      sumAll: rows.isWhole ? undefined : sumAll,
      leastTarget,
      exposure:
        choice.exposure &&
        statistics.header[columnFor({ columns: statistics.header }, choice.exposure, "exposure")],
      outcomes: settleOutcomes(statistics, choice.positive, rows.target),
      include: choice.include,
      warnings: ({ calendar, filled }) =>
        columnWarnings(
          leftOut.filter(({ name }) => !calendar || !dated.has(name)),
          filled ? kept : [],
          rows.columns,
        ),
    },
  };
}
