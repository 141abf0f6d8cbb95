import { arePeriods, formatGrouping, periodMatcher, type Grouping } from "@slowvary/graphs";
import type { ModelData } from "@slowvary/model";
import { counted, createWarning, quote, type Dataset, type Warning } from "@slowvary/problem";
import { isCodeName, isIndexName } from "./names.js";
import { typed } from "./words.js";

const MANY = 200;
const BINS = 20;

/** Each value of a measurement has become a vertex. Needs no features, so it can come before the work. */
export function manyVertices(
  { labels, counts, graphKind }: Pick<Dataset, "labels" | "counts" | "graphKind">,
  by: Grouping | null,
): Warning[] {
  if (!by || by.part || by.bins || labels.length < MANY) return [];
  // Neighbours from a map or a file show that the labels name places.
  if (!["chain", "cycle", "complete", "none"].includes(graphKind)) return [];
  const values = labels.map(Number);
  if (!values.every(Number.isFinite) || arePeriods(labels, by) || isCodeName(by.column)) return [];
  const isOrdered = graphKind === "chain" || graphKind === "cycle";
  const isIndex = !isOrdered || isIndexName(by.column) || isDesigned(values, counts);
  if (isIndex && values.every(Number.isInteger)) return [];
  const text =
    `${quote(by.column)} looks like a measurement, and each of its ${counted(labels.length, "value")} ` +
    `becomes a vertex, which is slow and hard to read, so group them with --by ${typed(`${by.column}:bins=${BINS}`)}.`;
  return [createWarning(text, { code: "many-vertices", option: "by", column: by.column })];
}

/** Evenly spaced values with about as many rows each were laid out, and not measured. */
function isDesigned(values: readonly number[], counts: readonly number[]): boolean {
  const gaps = values.slice(1).map((value, t) => value - values[t]);
  const decile = (all: readonly number[], k: number): number =>
    all.toSorted((a, b) => a - b)[Math.floor((k * all.length) / 10)];
  return decile(gaps, 1) === decile(gaps, 9) && 2 * decile(counts, 1) > decile(counts, 9);
}

/** Labels are compared as text, so files that spell their periods differently split each in two. */
export function splitPeriods({ vertices, inputs: { by } }: ModelData): Warning[] {
  const firstOf = periodMatcher(vertices, by);
  const twin = firstOf && vertices.find((label, t) => firstOf(label) !== t);
  if (!by || !twin) return [];
  const text =
    `${quote(vertices[firstOf(twin)!])} and ${quote(twin)} in ${quote(by.column)} are one period but two vertices, ` +
    "so spell each period in one way.";
  return [createWarning(text, { code: "similar-levels", column: by.column })];
}

/** Only a forward split has one fold, and any other trains on rows later than those it predicts. */
export function fillsIn({ validation, vertices, inputs: { by } }: ModelData): Warning[] {
  if (!by || !validation || validation.folds < 2) return [];
  if (vertices.length < 2 || !arePeriods(vertices, by)) return [];
  const text =
    `The values of ${quote(formatGrouping(by))} are successive periods, and rows were held out from all of them, ` +
    "which tests filling in and not forecasting; --split forward tests forecasting.";
  return [createWarning(text, { code: "fills-in", option: "split", column: by.column })];
}
