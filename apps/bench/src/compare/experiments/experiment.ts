import type { Backend } from "../../check/options.js";
import type { MethodOptions } from "../methods/method.js";
import type { MetricName, Metrics } from "../metrics.js";
import type { Job, Outcome } from "../run/tasks.js";

export const SIZES = ["quick", "paper"] as const;
export type Size = (typeof SIZES)[number];

export type Labels = Readonly<Record<string, string | number>>;

/** One seed's data, which every method gets alike. */
export interface Instance {
  /** All that goes to a trial's process. The test rows and the truth stay behind, in `score`. */
  readonly job: Job;
  score?(outcome: Outcome): Metrics;
}

/** One setting of an experiment. */
export interface Case {
  readonly labels: Labels;
  /** What the case itself fixes, and the user therefore cannot. */
  readonly options: Partial<MethodOptions>;
  /** JSON that decides the data, together with the seed. */
  readonly data: unknown;
  readonly notes?: readonly string[];
  draw(seed: number): Instance;
}

/** Curves along one label, with a panel for each value of the others; or a grid of two, averaged over the others. */
export type Picture =
  | { readonly kind: "dots" }
  | { readonly kind: "curves"; readonly x: string }
  | { readonly kind: "grid"; readonly x: string; readonly y: string };

export interface Experiment {
  readonly title: string;
  readonly metrics: readonly MetricName[];
  readonly picture: Picture;
  /** Default: all. */
  readonly methods?: readonly string[];
  /** Whether it is about those methods, so that others make no sense. */
  readonly ownMethodsOnly?: boolean;
  /** Default: highs. */
  readonly backends?: readonly Backend[];
  /** Default: 1 when quick, and the paper's 10. */
  readonly seeds?: Partial<Record<Size, number>>;
  cases(size: Size): Case[] | Promise<Case[]>;
}

export const SOLVER_METRICS = [
  "seconds",
  "tuningSeconds",
  "gap",
  "cuts",
  "cutMilliseconds",
] as const;
export const BUDGET_METRICS = ["local", "global", "changes"] as const;
