import type { ModelData } from "@slowvary/model";
import { counted, createWarning, printable, quote, type Warning } from "@slowvary/problem";
import type { HeldRows } from "@slowvary/statistics";
import { squaresOf, sumOf, type PredictedSample } from "./sample.js";
import { listed, percent } from "./words.js";

const [FEW, LEAST_ROWS] = [10, 20];
/** The share of the squared error that they must make. */
const MOST = 0.5;
/** Each must be this many times the mean square of all the others: six standard deviations. */
const FAR = 36;

/** A few rows make most of the squared error. A wrong feature shows only when its row is held out. */
export function outliers(model: ModelData, sample: PredictedSample): Warning[] {
  const { rows, fitted, heldOut } = sample;
  const { training, validation } = model;
  // What is left of an exact fit is rounding.
  const isExact = (r2: number | null): boolean => r2 === null || r2 > 1 - 1e-6;
  // The whole table's squared error, for each unit of weight in the sample.
  const overAll = ({ rmse }: { rmse: number }): number =>
    (rmse ** 2 * model.rows.used) / rows.count;
  let found: Warning | undefined;
  if (!isExact(training.r2))
    found =
      dominant(sample, fitted, overAll(training), "training") ?? unsampled(model, rows, fitted);
  if (heldOut && validation && !isExact(validation.r2))
    found ??= dominant(sample, heldOut, overAll(validation), "held-out");
  return found ? [found] : [];
}

/** Each row's weighted squared error, and the number and weight of the rows that have a prediction. */
function errorsOf(
  { target, weight }: HeldRows,
  predicted: Float64Array,
): { errors: Float64Array; count: number; weights: number } {
  const errors = target.map((value, r) => weight[r] * (value - predicted[r]) ** 2 || 0);
  const scored = weight.filter((_, r) => !Number.isNaN(predicted[r]));
  return { errors, count: scored.length, weights: sumOf(scored) };
}

/** The rows with the largest errors, the largest first. */
function worst(errors: Float64Array): number[] {
  const rows: number[] = [];
  errors.forEach((error, r) => {
    if (rows.length === FEW && error <= errors[rows[FEW - 1]]) return;
    rows.splice(1 + rows.findLastIndex((other) => errors[other] >= error), 0, r);
    rows.length = Math.min(FEW, rows.length);
  });
  return rows;
}

function dominant(
  { rows, used }: PredictedSample,
  predicted: Float64Array,
  overAll: number,
  kind: string,
): Warning | undefined {
  const { errors, count, weights } = errorsOf(rows, predicted);
  if (count < LEAST_ROWS) return undefined;
  const sampled = sumOf(errors);
  // A filled-in gap has its own warning, and explains an error within the target's usual range.
  const usual = (9 * squaresOf(rows.target)) / rows.count;
  const isExplained = (r: number): boolean =>
    errors[r] < rows.weight[r] * usual &&
    used.some(({ kind, values }) => kind !== "text" && Number.isNaN(values[r]));
  const candidates = worst(errors)
    .filter((r) => !isExplained(r))
    .slice(0, Math.ceil(count / 20));
  const errorOf = (k: number): number => sumOf(candidates.slice(0, k).map((r) => errors[r]));
  const standsOut = (r: number, k: number): boolean =>
    errors[r] > (FAR * (sampled - errorOf(k + 1))) / (count - k - 1);
  // A wild row bends the fit, and so gives lesser errors to rows that are sound.
  const few = candidates
    .slice(0, 1 + candidates.findLastIndex(standsOut))
    .filter((r) => errors[r] >= errors[candidates[0]] / 20);
  const total = rows.isWhole ? sampled : overAll * weights;
  const share = errorOf(few.length) / total;
  if (!(share >= MOST)) return undefined;
  const [make, them] = few.length > 1 ? ["make", "them"] : ["makes", "it"];
  const text =
    `${rowNames(rows, few)} ${make} ${percent(share)} of the squared ${kind} error, so check ${them} ` +
    `for a slip or a code for "missing" (see --missing), and correct or remove ${them}.`;
  const place = rows.locate(few[0]);
  return createWarning(text, { code: "outliers", ...(!Number.isNaN(place.row) && place) });
}

/** "Rows 7 and 90", with their files' names if the table has several. A query's rows have no numbers. */
function rowNames(rows: HeldRows, few: readonly number[]): string {
  const places = few.map((r) => rows.locate(r)).sort((a, b) => a.row - b.row);
  if (Number.isNaN(places[0].row)) {
    const targets = listed(few.map((r) => `${rows.target[r]}`));
    return few.length > 1
      ? `The rows with the targets ${targets}`
      : `The row with the target ${targets}`;
  }
  const files = new Set(Array.from({ length: rows.count }, (_, r) => rows.locate(r).file));
  // A model is passed around, so it keeps no folder's name.
  const names = places.map(({ file, row }) =>
    files.size > 1 && file ? `${row} of ${printable(file.split(/[/\\]/).at(-1)!)}` : `${row}`,
  );
  return `${few.length > 1 ? "Rows" : "Row"} ${listed(names)}`;
}

/**
 * Error that a large sample does not show must lie in a few rows that it missed. They cannot be
 * named, but each vertex's error tells where they are.
 */
function unsampled(
  { training, vertices, rows: { used } }: ModelData,
  rows: HeldRows,
  fitted: Float64Array,
): Warning | undefined {
  if (rows.isWhole) return undefined;
  const { errors, weights } = errorsOf(rows, fitted);
  const share = 1 - sumOf(errors) / weights / training.rmse ** 2;
  if (!(share >= MOST)) return undefined;
  const squares = training.vertexRmse.map((rmse, t) => (rmse ?? 0) ** 2 * training.rows[t]);
  const [top] = worst(Float64Array.from(squares));
  const where = vertices.length > 1 ? `, most of all at vertex ${quote(vertices[top])}` : "";
  const text =
    `A few of the ${counted(used, "row")}, outside the sample that is kept to name them, make about ${percent(share)} ` +
    `of the squared training error${where}, so look there for extreme values, and correct or remove them.`;
  return createWarning(text, { code: "outliers" });
}
