export interface Metric {
  readonly label: string;
  /** Which end ranks first; neither, if the metric is not ranked. */
  readonly best?: "least" | "most";
  /** Whether a time limit cuts it short, so that less is then no better. */
  readonly effort?: boolean;
  /** Whether it is drawn on a logarithmic scale. */
  readonly log?: boolean;
}

const definitions = {
  mae: { label: "MAE", best: "least", log: true },
  acc: { label: "ACC %", best: "most" },
  fa: { label: "FA %", best: "least" },
  testR2: { label: "Test R²", best: "most" },
  withinR2: { label: "Within R²" },
  local: { label: "Local", best: "least" },
  global: { label: "Global", best: "least" },
  changes: { label: "Changes", best: "least" },
  localError: { label: "Local error", best: "least" },
  globalError: { label: "Global error", best: "least" },
  changesError: { label: "Changes error", best: "least" },
  seconds: { label: "Time s", best: "least", effort: true, log: true },
  tuningSeconds: { label: "Tuning s", log: true },
  objective: { label: "Objective" },
  gap: { label: "Gap %", best: "least" },
  cuts: { label: "Cuts", best: "least", effort: true, log: true },
  cutMilliseconds: { label: "ms a cut", best: "least", log: true },
  integralSolutions: { label: "Integral solutions %" },
  integralVariables: { label: "Integral variables %" },
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof definitions;
export const METRICS: Record<MetricName, Metric> = definitions;
export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

/** A metric that does not apply is left out. */
export type Metrics = { readonly [Name in MetricName]?: number };
