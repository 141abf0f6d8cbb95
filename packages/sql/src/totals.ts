import { labelRanges, unevenBins, type TableStatistics } from "@slowvary/statistics";
import type { Grouping } from "./sums/grouping.js";
import type { Totals } from "./sums/sum-rows.js";

/** A function from a vertex's label in the totals to its true one. A bin goes by the range of all its rows. */
export function namesOf({ vertex }: Grouping, { sums, ranges }: Totals): (label: string) => string {
  if (!vertex.binned) return (label) => label;
  const labels = labelRanges(ranges);
  const byIndex = new Map(sums.map((own, k) => [own.vertex, labels[k]]));
  return (label) => byIndex.get(label) ?? label;
}

/** The sample's statistics, with those of all the rows in their place. */
export function withTotals(grouping: Grouping, totals: Totals): TableStatistics {
  const { statistics, gatherer, sample: table } = grouping.sampled;
  const nameOf = namesOf(grouping, totals);
  const sums = totals.sums.map((own) => ({ ...own, vertex: nameOf(own.vertex) }));
  const sample = statistics.sample!;
  const bins = new Map(statistics.sums.map(({ vertex }, k) => [vertex, nameOf(String(k))]));
  const vertexOf = statistics.by?.bins
    ? (key: unknown) => bins.get(sample.vertexOf(key))!
    : sample.vertexOf;
  // If the table has changed since the sample, some of its vertices may be gone.
  const present = new Set(sums.map(({ vertex }) => vertex));
  sample.reservoir.keepOnly((key) => present.has(vertexOf(key)));
  sample.reservoir.offered = Infinity;

  const styles = gatherer.context.styles.list();
  const warnings = new Set([
    ...statistics.warnings,
    ...table.warnings,
    ...gatherer.context.warnings,
  ]);
  return {
    ...statistics,
    columns: gatherer.features.map((column) => column.finish()),
    sums,
    dropped: totals.dropped,
    spelling: { ...statistics.spelling, ...(styles.length > 0 && { columns: styles }) },
    warnings: [
      ...[...warnings].filter(({ code }) => code !== "uneven-bins"),
      ...(statistics.by?.bins ? unevenBins(statistics.by, sums) : []),
    ],
    sample: { ...sample, vertexOf, leastTarget: totals.leastTarget, outcomes: undefined },
  };
}
