import type { Labels } from "../experiments/experiment.js";
import { METRIC_NAMES, METRICS, type MetricName } from "../metrics.js";
import type { Trial } from "../run/journal.js";

export interface Spread {
  readonly mean: number;
  /** The sample standard deviation. Null for one value. */
  readonly deviation: number | null;
}

export type Spreads = { readonly [Name in MetricName]?: Spread };

/** A trial, under the name of its method and backend in this run. */
export type NamedTrial = Trial & { readonly contender: string };

/** One contender on one case, over the seeds. */
export interface Summary {
  readonly case: Labels;
  readonly contender: string;
  /** How many trials had each status. */
  readonly statuses: Readonly<Record<string, number>>;
  /** How many failed or timed out. The metrics are of the others. */
  readonly failures: number;
  readonly metrics: Spreads;
}

/** A contender's rank, over the cases. */
export interface Ranking {
  readonly contender: string;
  readonly ranks: Spreads;
}

/** Means nearer than this share are equal but for rounding. */
const TIE = 1e-7;

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function spreadOf(values: readonly number[]): Spread {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : null };
}

function spreadsOf(
  names: readonly MetricName[],
  valuesOf: (name: MetricName) => (number | undefined)[],
): Spreads {
  const entries = names.flatMap((name) => {
    const values = valuesOf(name).filter((value) => value !== undefined);
    return values.length > 0 ? [[name, spreadOf(values)] as const] : [];
  });
  return Object.fromEntries(entries);
}

export function summarise(trials: readonly NamedTrial[]): Summary[] {
  return groupBy(trials, (trial) => [trial.case, trial.contender]).map((own) => ({
    case: own[0].case,
    contender: own[0].contender,
    statuses: Object.fromEntries(
      groupBy(own, ({ status }) => status).map((alike) => [alike[0].status, alike.length]),
    ),
    failures: own.filter(({ ending }) => ending !== "done").length,
    metrics: spreadsOf(METRIC_NAMES, (name) => own.map(({ metrics }) => metrics[name])),
  }));
}

/**
 * Ranks the contenders' means within each case, from 1. Equals share the mean of their places.
 * More failures rank later, whatever the other seeds gave: giving up on hard ones must not pay.
 * By effort, so do more stops at the time limit, and those that never finish are equal.
 */
export function rank(summaries: readonly Summary[], names: readonly MetricName[]): Ranking[] {
  const cases = groupBy(summaries, (summary) => summary.case);
  const contenders = groupBy(summaries, ({ contender }) => contender);
  const places = new Map<MetricName, Map<Summary, number>>();
  for (const name of names.filter((name) => METRICS[name].best)) {
    // One that never has this metric stays out, unless it never has any.
    const entered = contenders.filter(
      (own) =>
        own.some(({ metrics }) => metrics[name]) ||
        own.every(({ metrics }) => Object.keys(metrics).length === 0),
    );
    if (entered.length < 2 || !summaries.some(({ metrics }) => metrics[name])) continue;
    const all = new Set(entered.flat());
    const runs = (one: Summary): boolean =>
      all.has(one) && (one.failures > 0 || !!one.metrics[name]);
    places.set(name, new Map(cases.flatMap((rivals) => placesOf(rivals.filter(runs), name))));
  }
  return contenders.map((own) => ({
    contender: own[0].contender,
    ranks: spreadsOf([...places.keys()], (name) => own.map((one) => places.get(name)!.get(one))),
  }));
}

export function seedsOf({ statuses }: Summary): number {
  return Object.values(statuses).reduce((a, b) => a + b);
}

const stopped = ({ statuses }: Summary): number => statuses["time-limit"] ?? 0;

function placesOf(rivals: readonly Summary[], name: MetricName): [Summary, number][] {
  const sign = METRICS[name].best === "least" ? 1 : -1;
  const compare = (a: Summary, b: Summary): number => {
    if (a.failures !== b.failures) return Math.sign(a.failures - b.failures);
    if (METRICS[name].effort && stopped(a) + stopped(b) > 0) {
      const unfinished = stopped(a) === seedsOf(a) - a.failures;
      if (stopped(a) !== stopped(b) || unfinished) return Math.sign(stopped(a) - stopped(b));
    }
    const [x, y] = [a.metrics[name]?.mean ?? 0, b.metrics[name]?.mean ?? 0];
    return Math.abs(x - y) <= TIE * Math.abs(x + y) ? 0 : sign * Math.sign(x - y);
  };
  // From the middle place, each rival that is behind is half a place up, and each ahead half down.
  return rivals.map((one) => [
    one,
    rivals.reduce((place, other) => place + compare(one, other) / 2, (rivals.length + 1) / 2),
  ]);
}
