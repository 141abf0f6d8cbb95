import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { counted, printable } from "@slowvary/problem";
import type { TableChoices } from "./data/table.js";
import { findExperiment } from "./experiments/index.js";
import { openFolder, OUTPUTS, writeOutputs } from "./output/files.js";
import { resultsOf } from "./output/results.js";
import { terminalText } from "./output/terminal.js";
import { currentEnvironment, type Environment } from "./run/environment.js";
import type { Journal } from "./run/journal.js";
import { planOf, type Choices, type Plan, type Planned } from "./run/plan.js";
import { pendingOf, runTrials } from "./run/run.js";

export interface Comparison extends Choices {
  readonly names: readonly string[];
  readonly table: TableChoices;
  readonly data?: string;
  readonly out?: string;
  readonly redo?: "failed" | "all";
  /** The command's words after "compare". */
  readonly words: readonly string[];
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const tell = (text: string): void => console.error(printable(text));

/** Runs what is not yet saved, writes every output, and gives the exit status. */
export async function compare(comparison: Comparison): Promise<number> {
  const { names, size } = comparison;
  const experiment = await findExperiment(names, comparison.data, comparison.table);
  const plan = await planOf(experiment, comparison);
  for (const { notes = [] } of plan.cases) notes.forEach(tell);

  const folder = comparison.out ?? join("comparisons", `${basename(names[0])}-${size}`);
  const journal = openFolder(folder);
  const environment = currentEnvironment();
  const pending = pendingOf(plan, journal, comparison.redo);
  resumeNotes(plan, journal, pending, environment).forEach(tell);

  const limits = { timeout: plan.timeout, signal: interruption() };
  const complete = await runTrials(pending, journal, { ...limits, environment });
  const results = resultsOf(plan, journal, comparison.words);
  writeOutputs(folder, results);
  console.log(terminalText(results));
  tell(`Wrote ${OUTPUTS.join(", ")} in ${folder}.`);
  if (complete) return results.trials.some(({ ending }) => ending === "done") ? 0 : 1;
  tell("Interrupted. The same command, without --redo, goes on from here.");
  return 130;
}

/** The handlers stay to the end: npm passes on a Ctrl-C that has arrived already. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of SIGNALS) process.on(name, () => controller.abort());
  return controller.signal;
}

function resumeNotes(
  plan: Plan,
  journal: Journal,
  pending: readonly Planned[],
  environment: Environment,
): string[] {
  const [planned, running] = [plan.trials, pending].map(
    (all) => new Set(all.map(({ key }) => key)),
  );
  const saved = [...journal.trials.values()];
  const kept = saved.filter(({ key }) => planned.has(key) && !running.has(key));
  const counts: [number, string, string][] = [
    [journal.damaged, "damaged line", `in ${journal.path}: skipped.`],
    [kept.length, "saved trial", `of the ${plan.trials.length} planned: reused.`],
    [
      kept.filter((trial) => !isDeepStrictEqual(trial.environment, environment)).length,
      "reused trial",
      "from another version or machine: --redo all measures afresh.",
    ],
    [
      saved.filter(({ key }) => !planned.has(key)).length,
      "saved trial",
      "of other settings or data: kept in the journal, but not shown.",
    ],
  ];
  return counts.flatMap(([count, noun, rest]) =>
    count > 0 ? `${counted(count, noun)} ${rest}` : [],
  );
}
