// The clean numbers that mgcv is handed.
import { flattening, isGeographic } from "@slowvary/graphs";
import { keyOf } from "@slowvary/table";
import type { SplitTable } from "./held-out.js";

function meanAndDeviation(values: readonly number[]): [number, number] {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  if (known.every((value) => value === known[0])) return [mean, 0];
  return [mean, Math.sqrt(known.reduce((sum, x) => sum + (x - mean) ** 2, 0) / known.length)];
}

/** Standardised on the training rows, with their mean for a missing number and no constant column. */
function featuresOf({ rows }: SplitTable): number[][] {
  const training = rows.filter(({ held }) => !held);
  return rows[0].x.flatMap((_, d) => {
    const [mean, deviation] = meanAndDeviation(training.map(({ x }) => x[d]));
    return deviation > 0 ? [rows.map(({ x }) => (x[d] - mean) / deviation || 0)] : [];
  });
}

/** Each row's vertex on a plane, with one unit for both axes. */
function placesOf({ rows, labelled, inputs: { places } }: SplitTable): Record<string, number[]> {
  if (!places) return {};
  const flatten = isGeographic(places.columns) ? flattening(places.points) : undefined;
  const known = new Map(places.points.map((at) => [keyOf(at.label), flatten?.(at) ?? at]));
  const points = rows.map(({ vertex }) => known.get(keyOf(labelled.labels[vertex])));
  const axes = (["x", "y"] as const).map((axis) => points.map((point) => point?.[axis] ?? NaN));
  const spreads = axes.map(meanAndDeviation);
  const unit = Math.max(...spreads.map(([, deviation]) => deviation)) || 1;
  const [east, north] = axes.map((axis, k) => axis.map((at) => (at - spreads[k][0]) / unit || 0));
  return { east, north };
}

/** The CSV that mgcv.R reads, and how many features it holds. */
export function designOf(table: SplitTable): { csv: string; width: number } {
  const { rows } = table;
  const features = featuresOf(table);
  const names = ["y", "weight", "held", "vertex"] as const;
  const columns: Record<string, number[]> = {
    ...Object.fromEntries(names.map((name) => [name, rows.map((row) => Number(row[name]))])),
    ...placesOf(table),
    ...Object.fromEntries(features.map((column, d) => [`x${d}`, column])),
  };
  // Short numbers are quicker for R to read. Only the target has not been centred.
  const cells = Object.entries(columns).map(([name, values]) =>
    name === "y" ? values : values.map((value) => Number(value.toPrecision(7))),
  );
  const lines = [Object.keys(columns), ...rows.map((_, r) => cells.map((column) => column[r]))];
  return { csv: `${lines.join("\n")}\n`, width: features.length };
}
