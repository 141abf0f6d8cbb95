import { counted } from "@slowvary/problem";
import { METRICS, type MetricName } from "../metrics.js";
import { describeEnvironment } from "../run/environment.js";
import type { Results } from "./results.js";
import { groupBy, spreadOf, type Spread } from "./summary.js";
import { describeLabels, formatMetric } from "./words.js";

/** Cells of text, for the terminal and the page alike. */
export interface Table {
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The columns from this one on hold numbers. */
  readonly firstNumber: number;
}

function cell(
  spread: Spread | undefined,
  format: (value: number) => string,
  deviations: boolean,
): string {
  if (!spread) return "";
  const { mean, deviation } = spread;
  return deviations && deviation !== null ? `${format(mean)} (${format(deviation)})` : format(mean);
}

function means({ summaries, metrics, seeds }: Results, deviations: boolean): Table {
  const labels = Object.keys(summaries[0]?.case ?? {});
  const spread = deviations && seeds.length > 1 ? " (and standard deviations)" : "";
  return {
    caption: `Means${spread} over ${counted(seeds.length, "seed")}`,
    header: [...labels, "Method", "Ended", ...metrics.map((name) => METRICS[name].label)],
    rows: summaries.map((one) => [
      ...labels.map((label) => String(one.case[label])),
      one.contender,
      Object.entries(one.statuses)
        .map(([status, count]) => (seeds.length > 1 ? `${count} ${status}` : status))
        .join(", "),
      ...metrics.map((name) => cell(one.metrics[name], (x) => formatMetric(name, x), deviations)),
    ]),
    firstNumber: labels.length + 2,
  };
}

function ranks({ ranks, metrics, summaries }: Results): Table {
  const ranked = metrics.filter((name: MetricName) => ranks.some((one) => one.ranks[name]));
  const cases = counted(groupBy(summaries, (one) => one.case).length, "case");
  return {
    caption: `Mean rank (and standard deviation) over ${cases}; 1 is best`,
    header: ["Method", ...ranked.map((name) => METRICS[name].label)],
    rows: ranks.map((one) => [
      one.contender,
      ...ranked.map((name) => cell(one.ranks[name], (x) => x.toFixed(1), true)),
    ]),
    firstNumber: 1,
  };
}

function failures({ trials }: Results): Table {
  const failed = trials.filter(({ ending }) => ending !== "done");
  return {
    caption: "Trials without a result",
    header: ["Case", "Method", "Seeds", "Ended", "Why"],
    rows: groupBy(failed, (trial) => [trial.case, trial.contender, trial.message]).map((alike) => [
      describeLabels(alike[0].case),
      alike[0].contender,
      alike.map(({ options }) => options.seed).join(", "),
      alike[0].ending,
      alike[0].message ?? "",
    ]),
    firstNumber: Infinity,
  };
}

export function tablesOf(results: Results, { deviations }: { deviations: boolean }): Table[] {
  const all = [means(results, deviations), ranks(results), failures(results)];
  return all.filter(({ rows }) => rows.length > 0);
}

/** What a reader needs in order to judge the figures, a sentence at a time. */
export function conditionsOf(results: Results): string[] {
  const { size, seeds, options, timeout, trials, planned } = results;
  const range = seeds.length > 1 ? `seeds ${seeds[0]} to ${seeds.at(-1)}` : `seed ${seeds[0]}`;
  return [
    ...(trials.length < planned ? [`Incomplete: ${trials.length} of ${planned} trials.`] : []),
    `Size ${size}, ${range}, ${counted(options.threads, "thread")}; ` +
      `${options.timeLimit} s for a solve, and ${timeout} s for a whole trial.`,
    ...results.environments.map(describeEnvironment),
    ...describeLoad(results),
  ];
}

/** Windows reports no load, as 0. */
function describeLoad({ trials }: Results): string[] {
  const loads = trials.map(({ load }) => load).filter((load) => load > 0);
  if (loads.length === 0) return [];
  const [mean, most] = [spreadOf(loads).mean, loads.reduce((a, b) => Math.max(a, b))];
  return [`The load average was ${mean.toFixed(1)}, and at most ${most.toFixed(1)}.`];
}
