import { arePeriods, timeline, type Grouping } from "@slowvary/graphs";
import { quote } from "@slowvary/problem";
import { findColumn, forEachCell, keyOf, LabelReader, sampledLabels } from "@slowvary/table";
import type { TableHead } from "@slowvary/table";
import type { Context } from "../gather/context.js";
import { holdOutLast, type Bucket, type Span, type Splitter } from "./buckets.js";

/**
 * If the vertices are periods, holds out the latest of them whole. Their order is settled after
 * the last row, since labels like Jan-68 or 202105 may need the others to show what they mean.
 */
export function periodSplitter(
  first: readonly TableHead[],
  by: Grouping | null,
  folds: number,
  context: Context,
): Splitter | undefined {
  if (!by || by.part || by.bins) return undefined;
  const columnIn = (table: TableHead): number => findColumn(table, by.column, "(for --by)");
  if (!arePeriods(sampledLabels(first, columnIn, context.missing), by)) return undefined;
  const spans = new Map<string, Span & { label: string }>();
  return {
    unit: { kind: "period" },
    open(table) {
      const column = columnIn(table);
      const labels = new LabelReader(table, column, context);
      return (batch, weights) => {
        const buckets: Bucket[] = [];
        forEachCell(table, batch, column, (cell, r) => {
          if (weights[r] === 0) return;
          const label = labels.read(cell)!;
          const span = spans.get(keyOf(label)) ?? { label, rows: 0, first: NaN };
          if (span.rows++ === 0) spans.set(keyOf(label), span);
          buckets[r] = span;
        });
        return buckets;
      };
    },
    finish() {
      const all = [...spans.values()];
      const labels = all.map(({ label }) => label);
      // A label that is no period, such as "unknown", is never held out.
      const place = timeline(labels) ?? timeline(labels.filter((label) => timeline([label])));
      for (const span of all) span.first = place?.(span.label) ?? -Infinity;
      const earliest = place && holdOutLast(all, 1 / folds);
      return earliest
        ? `the rows from ${earliest.label} on in ${quote(by.column)}`
        : "the latest rows";
    },
  };
}
