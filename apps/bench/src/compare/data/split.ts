import { InputError } from "@slowvary/problem";
import { Dealer } from "@slowvary/statistics";
import type { Panel } from "./panel.js";
import { pack, unpack, type Rows } from "./rows.js";

/** One row in five is for the test. A method then holds out one in four of the rest: 60/20/20. */
const TEST_PARTS = 5;
/** The most of the latest rows that a seed leaves unused, so as to test on another stretch of time. */
const MOST_UNUSED = 0.25;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** What tuning needs. */
const LEAST_TRAINING_ROWS = 10;

export interface Split {
  readonly training: readonly Rows[];
  readonly test: readonly Rows[];
}

type Indices = { readonly training: number[]; readonly test: number[] };

export type Order = "random" | "latest" | "latest-at-each-vertex";

export const ORDER_WORDS: Record<Order, string> = {
  random: "a random fifth of the rows",
  latest: "the latest fifth of the rows",
  "latest-at-each-vertex": "the latest fifth of each vertex's rows",
};

/**
 * Which rows can be the test's. Where the vertices are themselves stretches of time, such as the
 * months of one year, one cut for all would leave the last of them nothing to train on.
 */
export function orderOf({ times }: Panel): Order {
  const spans = (times ?? []).filter((own) => own.length > 0).map((own) => [own[0], own.at(-1)!]);
  if (spans.every(([first, last]) => first === last)) return "random";
  spans.sort(([a], [b]) => a - b);
  const apart = spans.slice(1).every(([first], k) => first > spans[k][1]);
  return apart && spans.length > 1 ? "latest-at-each-vertex" : "latest";
}

/** Disjoint rows to train and to test on, with every gap filled from the training rows alone. */
export function splitPanel(panel: Panel, seed: number): Split {
  const indices = indicesOf(panel, seed);
  const count = (part: keyof Indices): number => indices.reduce((n, at) => n + at[part].length, 0);
  if (count("training") < LEAST_TRAINING_ROWS || count("test") < 2) {
    throw new InputError(
      `Testing on ${ORDER_WORDS[orderOf(panel)]} leaves ${count("training")} to train on and ` +
        `${count("test")} to test on; a comparison needs ${LEAST_TRAINING_ROWS} and 2.`,
    );
  }
  const [training, test] = (["training", "test"] as const).map((part) =>
    panel.vertices.map((rows, t) => pack(unpack(rows), rows.features, indices[t][part])),
  );
  const means = meansOf(training);
  for (const { values, features } of [...training, ...test]) {
    for (let i = 0; i < values.length; i++)
      if (Number.isNaN(values[i])) values[i] = means[i % features];
  }
  return { training, test };
}

function indicesOf(panel: Panel, seed: number): Indices[] {
  const order = orderOf(panel);
  if (order === "random") {
    const dealer = new Dealer(TEST_PARTS, seed);
    return panel.vertices.map(({ y }) => {
      const own: Indices = { training: [], test: [] };
      y.forEach((_, r) => own[dealer.next().fold === 0 ? "test" : "training"].push(r));
      return own;
    });
  }
  const all = Float64Array.from(panel.times!.flatMap((own) => [...own])).sort();
  return panel.times!.map((own) => {
    const { first, last } = testSpan(order === "latest" ? all : own, seed);
    const rows = [...own.keys()];
    return {
      training: rows.filter((r) => own[r] < first - panel.embargo),
      test: rows.filter((r) => own[r] >= first && own[r] <= last),
    };
  });
}

/** Seed 0 tests on the very latest rows; steps of the golden ratio spread the others' ends evenly. */
function testSpan(sorted: Float64Array, seed: number): { first: number; last: number } {
  const used = Math.round(sorted.length * (1 - MOST_UNUSED * ((seed * GOLDEN_RATIO) % 1)));
  return { first: sorted[used - Math.ceil(used / TEST_PARTS)], last: sorted[used - 1] };
}

/** Each feature's mean over the values that are there, or 0 if none is. */
function meansOf(vertices: readonly Rows[]): Float64Array {
  const { features } = vertices[0];
  const [sums, counts] = [new Float64Array(features), new Float64Array(features)];
  for (const { values } of vertices) {
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      sums[i % features] += values[i];
      counts[i % features]++;
    }
  }
  return sums.map((sum, d) => sum / (counts[d] || 1));
}
