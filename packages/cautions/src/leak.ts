import { createWarning, quote, type Warning } from "@slowvary/problem";
import type { HeldColumn } from "@slowvary/statistics";
import { fitsMostRows, shrinkingFits, type Subset } from "./few-columns.js";
import {
  groupsOf,
  spreadRows,
  squaresOf,
  sumOf,
  valuesAt,
  type PredictedSample,
} from "./sample.js";
import { named, typed } from "./words.js";

/** The most of the target's variance that a copy or a plain sum leaves unexplained. */
const NEARLY = 0.005;
/** An honest model is a weighted sum too, so such a sum must be exact but for rounding, on many rows. */
const EXACTLY = 1e-5;
const WEIGHTED_ROWS = 200;
const [LEAST_ROWS, MOST_ROWS] = [50, 2000];
const [MOST_TERMS, MOST_COLUMNS] = [6, 60];

type Column = Pick<HeldColumn, "name" | "values">;

/** The names of the columns that give the target away, and how they do. */
type Finding = { readonly names: readonly string[]; readonly how: string } | undefined;

/** A column that the model uses, or a sum or product of a few, is the target in another form. */
export function leak(name: string, { rows, used }: PredictedSample): Warning[] {
  const picked = spreadRows(rows.count, MOST_ROWS);
  const target = valuesAt(rows.target, picked);
  const columnsOf = (...kinds: HeldColumn["kind"][]): Column[] =>
    used
      .filter(({ kind, part }) => !part && kinds.includes(kind))
      .map(({ name, values }) => ({ name, values: valuesAt(values, picked) }));
  const numbers = columnsOf("number", "boolean");
  const found =
    copies(numbers, columnsOf("text"), target) ?? sum(numbers, target) ?? product(numbers, target);
  if (!found) return [];
  const { names, how } = found;
  const [give, it, is] = names.length > 1 ? ["give", "them", "they are"] : ["gives", "it", "it is"];
  const text =
    `${named(names)} ${give} ${quote(name)} away (${how}), so unless ${is} known when you ` +
    `predict, leave ${it} out with --drop ${typed(...names)}.`;
  return [createWarning(text, { code: "leak", option: "drop", column: names[0] })];
}

function copies(
  numbers: readonly Column[],
  texts: readonly Column[],
  target: Float64Array,
): Finding {
  const ranks = ranksOf(target);
  const names = [
    ...numbers.filter(({ values }) => follows(values, target, ranks) || separates(values, target)),
    ...texts.filter(({ values }) => determines(values, target)),
  ].map(({ name }) => name);
  const how = `${names.length > 1 ? "each" : "it"} all but fixes the target by itself`;
  return names.length > 0 ? { names, how } : undefined;
}

/** Whether the target is a line in the values, or any curve that only rises or only falls. */
function follows(values: Float64Array, target: Float64Array, ranks: Float64Array): boolean {
  const rows = [...values.keys()].filter((r) => !Number.isNaN(values[r]));
  if (rows.length < Math.max(LEAST_ROWS, target.length / 2)) return false;
  const [x, y] = [valuesAt(values, rows), valuesAt(target, rows)];
  if (shrinkingFits([x], y, NEARLY).some((fit) => fitsMostRows(fit, [x], y))) return true;
  const own = rows.length < target.length ? ranksOf(y) : ranks;
  return shrinkingFits([ranksOf(x)], own, NEARLY / 5).length > 0;
}

/** Whether the target is 0 or 1, and one threshold on the values tells nearly every row which. */
function separates(values: Float64Array, target: Float64Array): boolean {
  if (!target.every((value) => value === 0 || value === 1)) return false;
  const rows = [...values.keys()].filter((r) => !Number.isNaN(values[r]));
  const y = valuesAt(target, rows);
  const [yes, no] = [sumOf(y), rows.length - sumOf(y)];
  if (rows.length < target.length / 2 || Math.min(yes, no) < LEAST_ROWS / 2) return false;
  // The AUC, from the ranks' sum. These ranks start at a half.
  const ranks = ranksOf(valuesAt(values, rows));
  const area = (sumOf(ranks.filter((_, r) => y[r] === 1)) - yes ** 2 / 2) / (yes * no);
  return Math.min(area, 1 - area) < NEARLY / 5;
}

/** Equal values share their mean rank. */
function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const ranks = new Map<number, number>();
  for (let from = 0, to = 1; to <= sorted.length; to++) {
    if (sorted[to] === sorted[from]) continue;
    ranks.set(sorted[from], (from + to) / 2);
    from = to;
  }
  return values.map((value) => ranks.get(value)!);
}

/** Whether the target hardly varies within a level. */
function determines(levels: Float64Array, target: Float64Array): boolean {
  const { groups, within } = groupsOf(levels, target);
  const freedom = target.length - groups.length;
  return freedom >= LEAST_ROWS && within / freedom < (NEARLY * squaresOf(target)) / target.length;
}

function sum(columns: readonly Column[], target: Float64Array): Finding {
  const found = fewTerms(columns, target);
  if (!found) return undefined;
  const kind = !found.isPlain
    ? "a weighted sum of them"
    : found.slopes.every((slope) => slope > 0)
      ? "their sum"
      : "a difference of them";
  return { names: found.names, how: `the target is ${kind}` };
}

/** A product, such as price × quantity, is a sum of logarithms. */
function product(columns: readonly Column[], target: Float64Array): Finding {
  const logarithms = (values: Float64Array): Float64Array =>
    values.map((value) => (value > 0 ? Math.log(value) : NaN));
  const found = fewTerms(
    columns.map(({ name, values }) => ({ name, values: logarithms(values) })),
    logarithms(target),
  );
  if (!found) return undefined;
  const kind = found.slopes.every((slope) => slope > 0) ? "product" : "ratio";
  return { names: found.names, how: `the target follows their ${kind}` };
}

function fewTerms(
  all: readonly Column[],
  whole: Float64Array,
): { names: string[]; slopes: readonly number[]; isPlain: boolean } | undefined {
  const { columns, rows } = completeRows(all, whole);
  if (columns.length < 2 || rows.length < LEAST_ROWS) return undefined;
  const [xs, target] = [columns.map(({ values }) => valuesAt(values, rows)), valuesAt(whole, rows)];
  const fits = shrinkingFits(xs, target, NEARLY).filter(
    ({ columns: { length } }) => length >= 2 && length <= MOST_TERMS,
  );
  const isPlain = ({ slopes }: Subset): boolean =>
    slopes.every((slope) => Math.abs(Math.abs(slope) - 1) < 0.05);
  const exact = fits.findLast(({ unexplained }) => unexplained <= EXACTLY);
  const fit =
    exact && (isPlain(exact) || rows.length >= WEIGHTED_ROWS) ? exact : fits.findLast(isPlain);
  if (!fit || !fitsMostRows(fit, xs, target)) return undefined;
  const names = fit.columns.map((c) => columns[c].name);
  return { names, slopes: fit.slopes, isPlain: isPlain(fit) };
}

/** Takes the columns with the fewest gaps first, as long as half the rows have them all. */
function completeRows(
  all: readonly Column[],
  target: Float64Array,
): { columns: Column[]; rows: number[] } {
  const present = (values: Float64Array, rows: readonly number[]): number[] =>
    rows.filter((r) => !Number.isNaN(values[r]));
  let rows = present(target, [...target.keys()]);
  const counts = new Map(all.map((column) => [column, present(column.values, rows).length]));
  const taken = new Set<Column>();
  for (const column of all.toSorted((a, b) => counts.get(b)! - counts.get(a)!)) {
    const left = present(column.values, rows);
    if (left.length < target.length / 2 || taken.size >= Math.min(MOST_COLUMNS, left.length / 3))
      continue;
    taken.add(column);
    rows = left;
  }
  return { columns: all.filter((column) => taken.has(column)), rows };
}
