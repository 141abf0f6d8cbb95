import type { Picture, Size } from "../experiments/experiment.js";
import type { MetricName } from "../metrics.js";
import type { Environment } from "../run/environment.js";
import type { Journal } from "../run/journal.js";
import type { Plan } from "../run/plan.js";
import { groupBy, rank, summarise } from "./summary.js";
import type { NamedTrial, Ranking, Summary } from "./summary.js";

/** What results.json holds, and all that the other outputs are made from. */
export interface Results {
  readonly title: string;
  /** The command's words after "compare". */
  readonly arguments: readonly string[];
  readonly size: Size;
  readonly seeds: readonly number[];
  readonly options: Plan["options"];
  readonly timeout: number;
  /** More than one, if a run was resumed after a change. */
  readonly environments: readonly Environment[];
  readonly notes: readonly string[];
  /** How many trials the whole run has. */
  readonly planned: number;
  readonly contenders: readonly string[];
  /** Those that are shown. Each trial has all that apply to it. */
  readonly metrics: readonly MetricName[];
  readonly picture: Picture;
  readonly summaries: readonly Summary[];
  readonly ranks: readonly Ranking[];
  readonly trials: readonly NamedTrial[];
}

/** Of the plan's own trials alone, whatever else the journal holds. */
export function resultsOf(plan: Plan, journal: Journal, words: readonly string[]): Results {
  const { experiment, size, seeds, options, timeout } = plan;
  const trials = plan.trials.flatMap(({ key, contender }) => {
    const trial = journal.trials.get(key);
    return trial ? [{ contender: contender.name, ...trial }] : [];
  });
  const summaries = summarise(trials);
  const metrics = experiment.metrics.filter((name) => summaries.some((one) => one.metrics[name]));
  const ranks = plan.cases.length > 1 ? rank(summaries, metrics) : [];
  return {
    title: experiment.title,
    arguments: words,
    ...{ size, seeds, options, timeout },
    environments: groupBy(trials, (trial) => trial.environment).map(([one]) => one.environment),
    notes: plan.cases.flatMap(({ notes = [] }) => notes),
    planned: plan.trials.length,
    contenders: plan.contenders.map(({ name }) => name),
    metrics,
    picture: experiment.picture,
    summaries,
    ranks: ranks.some((one) => Object.keys(one.ranks).length > 0) ? ranks : [],
    trials,
  };
}
