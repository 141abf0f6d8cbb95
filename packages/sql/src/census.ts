import { InputError, quote } from "@slowvary/problem";
import { noLogarithm, type SumFeatures, type TableStatistics } from "@slowvary/statistics";
import { levelsOf, spreadOf, targetTerm, valueOf } from "./columns.js";
import { featureTerms, idOf, type Held } from "./features.js";
import { calendarOf, secondsOf } from "./read/dates.js";
import type { Grouping } from "./sums/grouping.js";
import type { Levelled } from "./sums/request.js";
import { sumRows } from "./sums/sum-rows.js";
import { namesOf, withTotals } from "./totals.js";

/**
 * For features that are yet to be learned from the sample. One pass counts the vertices, the
 * levels and the gaps. The statistics can then ask for a second, which sums the features.
 */
export async function takeCensus(
  grouping: Grouping,
  isLogarithm: boolean,
): Promise<TableStatistics> {
  const { cells, sampled, target } = grouping;
  const { features, roles } = sampled.gatherer;
  const held = new Map<string, Held>();
  const levels: Levelled[] = [];
  const numeric = features.flatMap((column, c) => {
    const { kind, skipped } = column.profile;
    if (skipped || kind === "empty") return [];
    if (kind !== "text") {
      const value = valueOf(grouping, column);
      held.set(idOf(column), { value, ...spreadOf(grouping, c) });
      return { profile: column.profile, value };
    }
    const labels = new Map<string | null, string | null>();
    levels.push(levelsOf(grouping, column, (text, label) => (labels.set(text, label), [])));
    held.set(idOf(column), { text: cells.text(column.name), labels });
    return [];
  });
  for (const { name, part } of sampled.statistics.sample!.sources) {
    if (part)
      held.set(idOf({ name, part }), {
        value: calendarOf(cells.source.dialect, secondsOf(cells, name, false), part),
      });
  }
  await cells.list();

  const ofTarget = targetTerm(grouping);
  const totals = await sumRows(
    grouping,
    {
      ...{ numbers: [ofTarget], levels, counted: numeric.map(({ value }) => value) },
      ...{ pairs: false, folds: false, width: () => sampled.statistics.terms.length },
      onPass: () => features.forEach(({ profile }) => (profile.missing = 0)),
    },
    "counting",
  );
  if (isLogarithm && totals.leastTarget <= 0)
    cells.reading(roles.target, () => {
      throw noLogarithm(totals.leastTarget);
    });
  numeric.forEach(({ profile }, k) => (profile.missing = totals.missing[k]));
  for (const { profile } of features) if (profile.kind === "empty") profile.missing = totals.rows;

  const statistics = withTotals(grouping, totals);
  const nameOf = namesOf(grouping, totals);
  const sumFeatures: SumFeatures = async (rows, own, logarithm) => {
    const { numbers, levels } = featureTerms(grouping, held, rows, own);
    const last = { ...ofTarget, term: own.length };
    numbers.push(
      logarithm
        ? {
            ...last,
            value: `ln(CASE WHEN ${target} > 0 THEN ${target} END)`,
            centre: Math.log(last.centre),
          }
        : last,
    );
    const request = {
      numbers,
      levels,
      counted: [],
      pairs: true,
      folds: false,
      width: () => own.length + 1,
    };
    const { sums, leastTarget } = await sumRows(grouping, request, "summing");
    const known = new Set(totals.sums.map(({ vertex }) => vertex));
    const stray = sums.find(({ vertex }) => !known.has(vertex));
    if (stray || sums.length === 0 || (logarithm && leastTarget <= 0)) throw changed(stray?.vertex);
    return sums.map((sum) => ({ ...sum, vertex: nameOf(sum.vertex) }));
  };
  return { ...statistics, sample: { ...statistics.sample!, sumFeatures } };
}

function changed(vertex: string | undefined): InputError {
  const how = vertex === undefined ? "" : `, and has a new vertex ${quote(vertex)}`;
  return new InputError(`The query's result changed between two passes${how}.`, {
    code: "bad-input",
    option: "sql",
    advice: "Fit rows that stay the same, such as those before a date.",
  });
}
