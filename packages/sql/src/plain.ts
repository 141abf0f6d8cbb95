import type { FeatureColumn, TableStatistics } from "@slowvary/statistics";
import { levelsOf, spreadOf, targetTerm, valueOf } from "./columns.js";
import type { Grouping } from "./sums/grouping.js";
import type { Levelled, NumberTerm } from "./sums/request.js";
import { sumRows } from "./sums/sum-rows.js";
import { double } from "./text.js";
import { withTotals } from "./totals.js";

interface Numeric {
  readonly column: FeatureColumn;
  /** As SQL. */
  readonly value: string;
}

/** The statistics of all the rows, over the same terms that a file gives. */
export async function sumColumns(grouping: Grouping): Promise<TableStatistics> {
  const { cells, sampled } = grouping;
  const { features, context } = sampled.gatherer;
  const numbers: NumberTerm[] = [targetTerm(grouping)];
  const levels: Levelled[] = [];
  const [gappy, full]: Numeric[][] = [[], []];

  features.forEach((column, c) => {
    const { name, profile } = column;
    if (profile.kind === "empty") judgeByType(grouping, column);
    if (profile.skipped) return;
    const hasGaps = profile.missing > 0;
    if (profile.kind === "text")
      levels.push(levelsOf(grouping, column, (_text, _label, term) => [term]));
    else {
      const [value, spread] = [valueOf(grouping, column), spreadOf(grouping, c)];
      const term = column.numberSlot(spread.centre);
      const { placeholder } = context.terms.list[term] as { placeholder: number };
      numbers.push({
        term,
        column: name,
        value: `coalesce(${value}, ${double(placeholder)})`,
        ...spread,
      });
      const isMissing = `CASE WHEN ${value} IS NULL THEN 1e0 ELSE 0e0 END`;
      if (hasGaps)
        numbers.push({ term: column.missingSlot(), column: name, value: isMissing, centre: 0 });
      (hasGaps ? gappy : full).push({ column, value });
    }
  });
  if (full.length > 0) levels.push(rareGaps(full));

  await cells.list();
  const counted = gappy.map(({ value }) => value);
  const width = (): number => context.terms.list.length;
  const onPass = (): void => features.forEach(({ profile }) => (profile.missing = 0));
  const request = {
    numbers,
    levels,
    counted,
    pairs: true,
    folds: sampled.folds !== undefined,
    width,
    onPass,
  };
  const totals = await sumRows(grouping, request, "summing");
  gappy.forEach(({ column }, k) => (column.profile.missing = totals.missing[k]));
  return withTotals(grouping, totals);
}

/** A column with no value in the sample may have a few elsewhere. */
function judgeByType({ cells }: Grouping, { name, profile }: FeatureColumn): void {
  const { holds } = cells.source.column(name);
  profile.kind = holds === "moment" ? "date" : holds;
  profile.skipped = holds === "moment" && !profile.named;
}

/**
 * A term for the gaps of every column would make four times the products. Those that the sample
 * did not show are rare, so the rows that have any are grouped by which they have.
 */
function rareGaps(columns: readonly Numeric[]): Levelled {
  const marks = columns.map(({ value }) => `CASE WHEN ${value} IS NULL THEN '1' ELSE '0' END`);
  const any = balanced(
    columns.map(({ value }) => `${value} IS NULL`),
    "OR",
  );
  return {
    text: `CASE WHEN ${any} THEN ${balanced(marks, "||")} END`,
    count: 1,
    termsOf: (pattern, rows) =>
      columns.flatMap(({ column }, k) => {
        if ((pattern as string | null)?.[k] !== "1") return [];
        column.profile.missing += rows - 1;
        return column.missingSlot();
      }),
  };
}

/** Engines limit how deep an expression may be. */
function balanced(items: readonly string[], operator: string): string {
  if (items.length === 1) return items[0];
  const half = items.length >> 1;
  return `(${balanced(items.slice(0, half), operator)} ${operator} ${balanced(items.slice(half), operator)})`;
}
