import {
  centredSquares,
  checkSize,
  checkTuningSize,
  counted,
  emptyMoments,
  InputError,
  mergeMoments,
} from "@slowvary/problem";
import type { Bucket, TableStatistics, VertexSums } from "@slowvary/statistics";
import type { Value } from "../engine.js";
import type { PassProgress } from "../source.js";
import { Extras } from "./extras.js";
import type { Grouping } from "./grouping.js";
import type { Layout } from "./layouts.js";
import { sumsQuery, type Centres } from "./query.js";
import type { Request } from "./request.js";
import { RawSums, type TermMap } from "./raw-sums.js";

/** What one pass found. */
export interface Totals {
  readonly sums: VertexSums[];
  readonly dropped: TableStatistics["dropped"];
  /** How many rows were used. */
  readonly rows: number;
  /** For each of the request's `counted`, in how many of those it is null. */
  readonly missing: readonly number[];
  readonly leastTarget: number;
  /** For bins: the least and the largest number at each vertex. */
  readonly ranges: readonly (readonly [number, number])[];
}

/** What the engine may send back. */
const MOST_NUMBERS = 20_000_000;
/** With less than this share of its squares left after the means, a number has lost half its digits. */
const DIGITS_LOST = 1e-7;

/** Sums the rows in one pass, or in two if a number lies very much further apart between vertices than within them. */
export async function sumRows(
  grouping: Grouping,
  request: Request,
  step: PassProgress["step"],
): Promise<Totals> {
  const first = await pass(grouping, request, step, new Map());
  const centres: Centres = new Map(
    request.numbers.flatMap(({ term, variesWithin }, j) => {
      const left = first.sums.reduce((sum, { moments }) => sum + centredSquares(moments, term), 0);
      if (!variesWithin || left >= DIGITS_LOST * first.squares[j]) return [];
      const means = new Map(first.sums.map(({ vertex, moments }) => [vertex, moments.mean[term]]));
      return [[j, new Map([...first.labels].map(([key, vertex]) => [key, means.get(vertex)!]))]];
    }),
  );
  return centres.size > 0 ? pass(grouping, request, step, centres) : first;
}

async function pass(
  grouping: Grouping,
  request: Request,
  step: PassProgress["step"],
  centres: Centres,
): Promise<Totals & { squares: number[]; labels: Map<Value, string> }> {
  const layout = sumsQuery(grouping, request, centres);
  const most = Math.floor(MOST_NUMBERS / layout.width);
  const rows = await grouping.cells.source.pass(step, `${layout.sql} LIMIT ${most + 1}`);
  if (rows.length > most) throw tooManySums();

  const { vertices, dropped, labels } = sortRows(grouping, layout, rows, request.folds);
  const used = [...vertices.values()].flatMap((buckets) => [...buckets.values()].flat());
  const terms = termsOf(request, layout, used);
  checkSize(vertices.size, terms.width - 1, terms.width);
  const { folds } = grouping.cells.context;
  if (request.folds && folds)
    checkTuningSize(vertices.size, terms.width, vertices.size * terms.width, folds);

  const totals = new Extras(grouping, request);
  const sums = [...vertices].map(([vertex, buckets]) => {
    const parts = [...buckets].map(([bucket, own]) => {
      const raw = new RawSums(terms);
      for (const row of own) layout.read(row, raw);
      const key = own[0][0];
      const moments = raw.moments(
        request.numbers.map(({ centre }, j) => centres.get(j)?.get(key) ?? centre),
      );
      return { bucket: bucket!, count: raw.count, moments, raw };
    });
    const place = totals.add(parts.map(({ raw }) => raw));
    const count = parts.reduce((sum, part) => sum + part.count, 0);
    if (!parts[0].bucket) return { vertex, count, moments: parts[0].moments, place };
    const moments = emptyMoments(terms.width);
    mergeMoments(
      moments,
      parts.map((part) => part.moments),
    );
    return {
      vertex,
      count,
      moments,
      place,
      buckets: parts.map(({ bucket, count, moments }) => ({ bucket, count, moments })),
    };
  });
  const { present, leastTarget, ranges, squares } = totals;
  const count = sums.reduce((sum, own) => sum + own.count, 0);
  const missing = present.map((own) => count - own);
  return { sums, dropped, rows: count, missing, labels, leastTarget, ranges, squares };
}

type Sorted = Map<string, Map<Bucket | undefined, Value[][]>>;

/** The engine's rows by vertex and bucket, in an order that does not depend on the engine's. */
function sortRows(
  grouping: Grouping,
  layout: Layout,
  rows: readonly Value[][],
  withFolds: boolean,
): { vertices: Sorted; dropped: Totals["dropped"]; labels: Map<Value, string> } {
  const vertices: Sorted = new Map();
  const dropped = { target: 0, vertex: 0, weight: 0 };
  const labels = new Map<Value, string>();
  const compare = (a: Value, b: Value): number =>
    a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1;
  for (const row of rows.toSorted((a, b) => compare(a[0], b[0]) || compare(a[1], b[1]))) {
    const to = grouping.destinationOf(row, withFolds);
    if ("dropped" in to) {
      dropped[to.dropped as keyof typeof dropped] += layout.countIn(row);
      continue;
    }
    labels.set(row[0], to.vertex);
    if (!vertices.has(to.vertex)) vertices.set(to.vertex, new Map());
    const buckets = vertices.get(to.vertex)!;
    if (!buckets.has(to.bucket)) buckets.set(to.bucket, []);
    buckets.get(to.bucket)!.push(row);
  }
  return { vertices, dropped, labels };
}

/** Tells the request of each level, for which it may add terms. */
function termsOf(request: Request, layout: Layout, rows: readonly Value[][]): TermMap {
  request.onPass?.();
  const counts = request.levels.map(() => new Map<Value, number>());
  for (const row of rows) {
    for (const [c, level, count] of layout.levelsIn(row))
      counts[c].set(level, (counts[c].get(level) ?? 0) + count);
  }
  const levels = counts.map(
    (own, c) =>
      new Map(
        [...own.keys()]
          .sort()
          .map((level) => [level, request.levels[c].termsOf(level, own.get(level)!)]),
      ),
  );
  return { width: request.width(), numbers: request.numbers.map(({ term }) => term), levels };
}

function tooManySums(): InputError {
  return new InputError(
    `The engine would send more than ${counted(MOST_NUMBERS, "sum")}, which is the limit.`,
    {
      code: "too-large",
      option: "by",
      advice: "Use fewer vertices, features or levels, or fewer --folds.",
    },
  );
}
