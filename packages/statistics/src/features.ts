import { orderLabels } from "@slowvary/graphs";
import { InputError, overallSpread, quote, quoteList } from "@slowvary/problem";
import type { Combination, Moments, Warning } from "@slowvary/problem";
import {
  distinctNames,
  findColumns,
  indexOfName,
  MISSING_LEVEL,
  separateNames,
} from "@slowvary/table";
import { columnWarnings, noFeatures, type LeftOut } from "./column-warnings.js";
import { isIdentifier } from "./gather/identifiers.js";
import { includedColumns } from "./gather/roles.js";
import type { InputColumn } from "./inputs.js";
import type { TableSettings } from "./options.js";
import type { ColumnProfile, TableStatistics } from "./statistics.js";

/** The features of a fit, and how they follow from the raw terms. */
export interface Features {
  readonly names: readonly string[];
  readonly columns: readonly InputColumn[];
  /** For each feature and then the target, for `mapMoments`. They fill in the missing numbers. */
  readonly combinations: readonly Combination[];
  /** The features that every vertex must use, ascending. */
  readonly included: readonly number[];
  readonly warnings: readonly Warning[];
}

export type ColumnChoice = Pick<TableSettings, "features" | "drop" | "include">;

/** The filled-in values come from the sums that it is given, and from those alone. */
export function chooseFeatures(statistics: TableStatistics, choice: ColumnChoice): Features {
  const { kept, leftOut } = chooseColumns(statistics, choice);
  const { mean } = overallSpread(statistics.sums.map(({ moments }) => moments));
  const expansions = kept.map((column) => expand(column, statistics, mean));
  const names = distinctNames(expansions.flatMap((expansion) => expansion.names));
  const owners = expansions.flatMap(({ input, names }) => names.map(() => input.name));
  const columns = expansions.map(({ input }) => input);
  const warnings = columnWarnings(leftOut, kept, columns);
  if (names.length === 0) throw noFeatures(warnings);
  return {
    names,
    columns,
    combinations: [...expansions.flatMap(({ combinations }) => combinations), { column: 0 }],
    included: findIncluded(choice.include, names, owners),
    warnings,
  };
}

/** The features' combinations, with the gaps filled from some of the rows. */
export function refill(
  features: Features,
  statistics: TableStatistics,
  parts: readonly Moments[],
): Combination[] {
  const { mean } = overallSpread(parts);
  const expansions = features.columns.map((column) => expand(column, statistics, mean));
  return [...expansions.flatMap(({ combinations }) => combinations), { column: 0 }];
}

function reasonToLeaveOut(column: ColumnProfile, named: boolean, rows: number): string | undefined {
  const { name, kind, skipped, missing, tally, units } = column;
  if (units)
    return `numbers in several units (${units.map((unit) => (unit ? quote(unit) : "none")).join(", ")})`;
  if (skipped) return kind === "date" ? "dates or times" : "identifiers";
  if (named) return undefined;
  if (kind === "empty" || missing === rows) return "empty";
  return tally && isIdentifier(name, tally) ? "identifiers" : undefined;
}

export function chooseColumns(
  statistics: TableStatistics,
  choice: ColumnChoice,
): { kept: ColumnProfile[]; leftOut: LeftOut[] } {
  const table = { columns: statistics.header };
  const chosen = choice.features && findColumns(table, choice.features, "features");
  const named = new Set([...(chosen ?? []), ...includedColumns(table, choice.include)]);
  const dropped = new Set(findColumns(table, choice.drop, "drop"));
  const byName = new Map(statistics.columns.map((column) => [column.name, column]));
  const lost = [...named].find((name) => !dropped.has(name) && (byName.get(name)?.skipped ?? true));
  if (lost !== undefined) {
    throw new InputError(
      `The statistics do not hold ${quote(lost)}. Name it in --features when gathering them.`,
      { code: "conflicting-options", option: "features", column: lost },
    );
  }

  const rows = statistics.sums.reduce((sum, { count }) => sum + count, 0);
  const leftOut: LeftOut[] = [];
  const kept = [...(chosen ? named : byName.keys())].flatMap((name) => {
    if (dropped.has(name)) return [];
    const column = byName.get(name)!;
    const reason = reasonToLeaveOut(column, column.named || named.has(name), rows);
    if (reason) leftOut.push({ name, reason });
    return reason ? [] : [column];
  });
  return { kept, leftOut };
}

interface Expansion {
  readonly input: InputColumn;
  readonly names: readonly string[];
  readonly combinations: readonly Combination[];
}

function expand(
  { name, kind }: Pick<ColumnProfile, "name" | "kind">,
  { terms }: TableStatistics,
  mean: Float64Array,
): Expansion {
  const slots = new Map<string | null, number>();
  let value: { column: number; placeholder: number } | undefined;
  for (let j = 0; j < terms.length; j++) {
    const term = terms[j];
    if (term.column !== name) continue;
    if (term.role === "value") value = { column: j, placeholder: term.placeholder };
    else slots.set(term.role === "level" ? term.level : null, j);
  }
  const other = slots.get(null);
  if (kind === "text") {
    const { labels } = orderLabels([...slots.keys()].filter((level) => level !== null));
    const levels = other === undefined ? labels : [...labels, null];
    const names = levels.map((level) => `${name}=${level ?? MISSING_LEVEL}`);
    return {
      input: { name, kind, levels },
      names,
      combinations: levels.map((level) => ({ column: slots.get(level) })),
    };
  }
  const present = 1 - (other === undefined ? 0 : mean[other]);
  const offset = value && present > 0 ? (mean[value.column] - value.placeholder) / present : 0;
  return {
    input: {
      name,
      kind: kind === "empty" ? "number" : kind,
      fill: (value?.placeholder ?? 0) + offset,
    },
    names: [name],
    combinations: [{ column: value?.column, other, factor: offset }],
  };
}

/** An entry is a feature, or a text column, which stands for all its levels. */
export function findIncluded(
  include: readonly string[],
  names: readonly string[],
  owners: readonly string[] = names,
): number[] {
  const columns = [...new Set(owners)];
  const found = separateNames(include, [...new Set([...names, ...columns])]).flatMap((entry) => {
    const column = columns[indexOfName(columns, entry)];
    if (column !== undefined) return [...owners.keys()].filter((d) => owners[d] === column);
    const feature = indexOfName(names, entry);
    if (feature >= 0) return [feature];
    throw new InputError(
      `There is no feature ${quote(entry)} for --include. The features are ${quoteList(names, 30)}.`,
      { code: "unknown-name", option: "include" },
    );
  });
  return [...new Set(found)].sort((a, b) => a - b);
}
