// The clean numbers that mgcv is handed.
import { flattening, isGeographic } from "@slowvary/graphs";
import { calendarValue, type CalendarPart } from "@slowvary/statistics";
import { keyOf } from "@slowvary/table";
import { median } from "../figure.js";
import type { SplitTable } from "./held-out.js";

function meanAndDeviation(values: readonly number[]): [number, number] {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  if (known.every((value) => value === known[0])) return [mean, 0];
  return [mean, Math.sqrt(known.reduce((sum, x) => sum + (x - mean) ** 2, 0) / known.length)];
}

/** Standardised on the training rows, with their mean for a missing number and no constant column. */
function featuresOf(table: SplitTable): number[][] {
  const { rows, calendar, inputs } = table;
  const columns = rows[0].x.map((_, d) => rows.map(({ x }) => x[d]));
  // As a feature, the weekend's effect can vary by vertex, as slowvary's does.
  if (calendar && inputs.by?.part !== "weekday") columns.push(partOf(table, "weekend"));
  return columns.flatMap((column) => {
    const [mean, deviation] = meanAndDeviation(column.filter((_, r) => !rows[r].held));
    return deviation > 0 ? [column.map((x) => (x - mean) / deviation || 0)] : [];
  });
}

function partOf({ rows }: SplitTable, part: CalendarPart): number[] {
  return rows.map(({ time = NaN }) => calendarValue(part, time));
}

/** The other parts of the date, less the one that is the vertex. A row without a date gets the middle one. */
function calendarOf(table: SplitTable): Record<string, number[]> {
  const parts = table.calendar ? (["weekday", "month", "hour", "trend"] as const) : [];
  const entries = parts
    .filter((part) => part !== table.inputs.by?.part)
    .map((part) => {
      const values = partOf(table, part);
      const middle = median(values.filter((value) => !Number.isNaN(value)));
      return [part, values.map((value) => (Number.isNaN(value) ? Math.round(middle) : value))];
    });
  return Object.fromEntries(entries);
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
  const exposure = rows.some((row) => row.exposure !== 1) ? (["exposure"] as const) : [];
  const names = ["y", "weight", "held", "vertex", ...exposure] as const;
  const columns: Record<string, number[]> = {
    ...Object.fromEntries(names.map((name) => [name, rows.map((row) => Number(row[name]))])),
    ...placesOf(table),
    ...calendarOf(table),
    ...Object.fromEntries(features.map((column, d) => [`x${d}`, column])),
  };
  // Short numbers are quicker for R to read. Only the target has not been centred.
  const cells = Object.entries(columns).map(([name, values]) =>
    name === "y" ? values : values.map((value) => Number(value.toPrecision(7))),
  );
  const lines = [Object.keys(columns), ...rows.map((_, r) => cells.map((column) => column[r]))];
  return { csv: `${lines.join("\n")}\n`, width: features.length };
}
