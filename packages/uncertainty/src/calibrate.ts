import { lineWithin, LOG_ODDS, type Calibration } from "@slowvary/model/core";
import type { Graph } from "@slowvary/problem";
import { intervalOf } from "@slowvary/statistics";
import { quantilesOf } from "./quantiles.js";
import { shrinker } from "./shrink.js";

/** Rows that a model did not fit, or as good as that. */
export interface Misses {
  readonly vertices: ArrayLike<number>;
  /** The predictions and the targets less them, both on the scale of the link. */
  readonly sizes: Float64Array;
  readonly errors: Float64Array;
}

export type Spreads = Pick<Calibration, "sizes" | "quantiles" | "spreads">;

/** The errors' spread is measured at up to so many sizes of prediction, with about so many rows each. */
const [MOST_SIZES, ROWS_A_SIZE] = [10, 150];
/** Their skew and tails take more, so neighbouring sizes are pooled up to this many. */
const ROWS_A_SHAPE = 1000;
/** What the spread of all rows counts for at each size, in rows. */
const OVERALL_ROWS = 10;
/** The largest errors, this share of them, count in a spread only as the next does. */
const WILD = 0.005;
/** At a vertex of more rows, a row's own part in the spread does not matter. */
const FEW_ROWS = 100;
/** A mean of absolute errors is about as sure as a χ² variable with this many degrees of freedom a row. */
const FREEDOM_A_ROW = 2;

/** An error is its vertex's spread, times one for its prediction's size, times a draw from the measured quantiles. */
export function calibrate(graph: Graph, { vertices, sizes, errors }: Misses): Spreads {
  const knots = knotsOf(sizes);
  const nearest = sizes.map((size) => nearestOf(knots, size));
  const absolute = errors.map(Math.abs);
  const most = absolute.slice().sort()[Math.ceil((1 - WILD) * (errors.length - 1))];
  if (most === 0) {
    const quantiles = [LOG_ODDS.map(() => 0)];
    return { sizes: [knots[0]], quantiles, spreads: graph.neighbours.map(() => 1) };
  }
  const tamed = absolute.map((error) => Math.min(error, most));

  // Each kind of spread is measured with the other divided out, twice over.
  let byVertex = { spreads: graph.neighbours.map(() => 1), withoutOwn: sizes.map(() => 1) };
  let [bySize, ofSize] = [knots, sizes];
  for (let round = 0; round < 2; round++) {
    const rest = tamed.map((error, r) => error / byVertex.withoutOwn[r]);
    bySize = meansOf(rest, nearest, knots.length);
    ofSize = sizes.map((size) => lineWithin(knots, bySize, size));
    byVertex = spreadsOf(
      graph,
      vertices,
      tamed.map((error, r) => error / ofSize[r]),
    );
  }

  const groups = knots.map((): number[] => []);
  errors.forEach((error, r) => groups[nearest[r]].push(error / ofSize[r] / byVertex.withoutOwn[r]));
  const quantiles = bySize.map((spread, k) =>
    quantilesOf(pooledAround(groups, k)).map((quantile) => quantile * spread + 0),
  );
  return { sizes: knots, quantiles, spreads: byVertex.spreads };
}

/** The middles of equal shares of the rows. */
function knotsOf(sizes: Float64Array): number[] {
  const sorted = sizes.slice().sort();
  const length = Math.min(MOST_SIZES, Math.max(1, Math.floor(sizes.length / ROWS_A_SIZE)));
  const middle = (k: number): number => sorted[Math.floor(((k + 0.5) * sizes.length) / length)];
  return [...new Set(Array.from({ length }, (_, k) => middle(k)))];
}

function nearestOf(knots: readonly number[], x: number): number {
  const k = intervalOf(knots, x);
  return knots[k + 1] - x < x - knots[k] ? k + 1 : k;
}

function meansOf(values: Float64Array, groups: Float64Array, count: number): number[] {
  const overall = values.reduce((sum, value) => sum + value / values.length, 0);
  const sums = new Array<number>(count).fill(OVERALL_ROWS * overall);
  const rows = new Array<number>(count).fill(OVERALL_ROWS);
  for (let r = 0; r < values.length; r++) {
    sums[groups[r]] += values[r];
    rows[groups[r]]++;
  }
  return sums.map((sum, k) => sum / rows[k]);
}

/** Each vertex's mean, and for each row what that would be without it, as it is for a new row. */
function spreadsOf(
  graph: Graph,
  vertices: ArrayLike<number>,
  values: Float64Array,
): { spreads: number[]; withoutOwn: Float64Array<ArrayBuffer> } {
  const tallies = graph.neighbours.map(() => ({ sum: 0, freedom: 0 }));
  for (let r = 0; r < values.length; r++) {
    tallies[vertices[r]].sum += FREEDOM_A_ROW * values[r];
    tallies[vertices[r]].freedom += FREEDOM_A_ROW;
  }
  const levelAt = shrinker(graph, tallies);
  const spreads = tallies.map((_, t) => levelAt(t));
  const withoutOwn = values.map((value, r) => {
    const { sum, freedom } = tallies[vertices[r]];
    if (freedom > FREEDOM_A_ROW * FEW_ROWS) return spreads[vertices[r]];
    const rest = { sum: sum - FREEDOM_A_ROW * value, freedom: freedom - FREEDOM_A_ROW };
    return levelAt(vertices[r], rest);
  });
  return { spreads, withoutOwn };
}

function pooledAround(groups: readonly number[][], k: number): Float64Array {
  let pooled = groups[k];
  for (let reach = 1; pooled.length < ROWS_A_SHAPE && reach < groups.length; reach++)
    pooled = pooled.concat(groups[k - reach] ?? [], groups[k + reach] ?? []);
  return Float64Array.from(pooled);
}
