import { csvLine } from "@slowvary/table";
import { METRIC_NAMES } from "../metrics.js";
import type { Results } from "./results.js";
import { seedsOf } from "./summary.js";

function csvOf(records: readonly Record<string, unknown>[]): string {
  const filled = (field: string): boolean => records.some((one) => (one[field] ?? null) !== null);
  const fields = [...new Set(records.flatMap(Object.keys))].filter(filled);
  const data = records.map((record) => fields.map((field) => record[field]));
  return [fields, ...data].map(csvLine).join("");
}

/** A case's labels, under names that no metric or option has. */
function prefixed(prefix: string, values: object = {}): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`${prefix}.${name}`, value]),
  );
}

export function trialsCsv({ trials }: Results): string {
  return csvOf(
    trials.map(({ options, metrics, environment, ...trial }) => ({
      ...prefixed("case", trial.case),
      ...{ method: trial.method, backend: options.backend, seed: options.seed },
      ...{ status: trial.status, message: trial.message },
      ...Object.fromEntries(METRIC_NAMES.map((name) => [name, metrics[name]])),
      ...prefixed("chosen", trial.chosen),
      ...{ timeLimit: options.timeLimit, threads: options.threads, load: trial.load },
      hardware: environment.hardware,
      ...prefixed("version", environment.versions),
    })),
  );
}

export function summaryCsv({ summaries }: Results): string {
  return csvOf(
    summaries.map((summary) => ({
      ...prefixed("case", summary.case),
      method: summary.contender,
      trials: seedsOf(summary),
      failures: summary.failures,
      ...Object.assign(
        {},
        ...METRIC_NAMES.map((name) =>
          prefixed(name, summary.metrics[name] ?? { mean: null, deviation: null }),
        ),
      ),
    })),
  );
}
