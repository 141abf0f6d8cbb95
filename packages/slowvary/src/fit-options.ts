import {
  checkChoice,
  checkCount,
  checkPositive,
  InputError,
  INTERCEPTS,
  SCALES,
} from "@slowvary/problem";
import type { Intercept, Scale } from "@slowvary/problem";
import { PREFERENCES, type Grid, type Preference, type Refit } from "@slowvary/tuning";
import { defaultThreads } from "@slowvary/workers";
import { GRID_OPTIONS, namesOf, readGrid } from "./grid.js";
import { isPooled, METHODS, normOf, type Method } from "./methods.js";
import {
  readSolveOptions,
  SOLVE_OPTIONS,
  type SolveOptions,
  type SolveSettings,
} from "./solve-options.js";

/** What every fit takes, of matrices or of a table. */
export interface ModelOptions extends SolveOptions {
  /** The most features at one vertex. Each of these five is tuned if left out; an array is a grid. */
  readonly local?: number | readonly number[] | null;
  /** The most features over all vertices. */
  readonly global?: number | readonly number[] | null;
  /** The most (edge, feature) pairs where only one end uses the feature. */
  readonly changes?: number | readonly number[] | null;
  /** The weight on squared coefficients, of the scaled data. Above 0. */
  readonly ridge?: number | readonly number[] | null;
  /** The weight on differences between neighbours: squared, or for sum-of-norms their norm. */
  readonly smooth?: number | readonly number[];
  /** For sum-of-norms: the weight on absolute coefficients, or 0 for none. Tuned if left out. */
  readonly lasso?: number | readonly number[];
  /** For sum-of-norms: where to stop with the status "iteration-limit". Default 10,000. */
  readonly maxIterations?: number;
  /** Re-estimates the chosen support with this ridge weight. Default: no refit. */
  readonly refit?: number | null;
  /** The smallest model that predicts about as well as any, or the best. Default "smallest". */
  readonly prefer?: Preference;
  /** "paper": the paper's grid for the weights that are left out, and its refit with √ridge. */
  readonly preset?: "paper";
  /** Divide by standard deviations over all rows, within each vertex, or not at all. Default "global". */
  readonly scale?: Scale;
  /** Default "vertex", or "smooth" when the median vertex has fewer than 10 rows. */
  readonly intercept?: Intercept;
  /** Default "exact". */
  readonly method?: Method;
  /** For dealing rows into folds. Default 0. */
  readonly seed?: number;
  /** Default: one a core, at most 8. The model does not depend on it. */
  readonly threads?: number;
}

export const MODEL_OPTIONS = [
  ...GRID_OPTIONS,
  ...[
    "maxIterations",
    "refit",
    "prefer",
    "preset",
    "scale",
    "intercept",
    "method",
    "seed",
    "threads",
  ],
  ...SOLVE_OPTIONS,
] as const;

export interface FitSettings {
  readonly grid: Grid;
  readonly refit?: Refit;
  readonly prefer: Preference;
  readonly preset?: "paper";
  readonly scale: Scale;
  readonly intercept?: Intercept;
  readonly method: Method;
  readonly seed: number;
  readonly threads: number;
  readonly maxIterations: number;
  readonly solve: SolveSettings;
  readonly warnings: readonly string[];
}

export interface Scaling {
  readonly scale: Scale;
  readonly intercept: Intercept;
}

/** One model for all rows needs them centred and divided alike, as a smoothed intercept has them. */
export function scalingOf({ method, scale }: FitSettings, intercept: Intercept): Scaling {
  if (!isPooled(method)) return { scale, intercept };
  return {
    scale: scale === "none" ? scale : "global",
    intercept: intercept === "none" ? intercept : "smooth",
  };
}

/** Refuses an option that only another method has. */
function checkBelonging(options: ModelOptions, method: Method): void {
  const refuse = (name: string, owner: string): InputError =>
    new InputError(`${name} belongs to ${owner}, but the method is "${method}".`);
  if (options.mu && method !== "cutplane") throw refuse("mu", 'the method "cutplane"');
  for (const name of ["lasso", "maxIterations"] as const) {
    if (options[name] && !normOf(method))
      throw refuse(name, 'the methods "sum-of-norms-l1" and "sum-of-norms-l2"');
  }
}

/** Sum-of-norms ignores the budgets, so that one set of options can be tried with every method. */
function ignoredOptions(options: ModelOptions, method: Method): string[] {
  const ignored = ([...GRID_OPTIONS, "refit"] as const).filter(
    (name) => (options[name] ?? null) !== null && !(namesOf(method) as string[]).includes(name),
  );
  if (!normOf(method) || ignored.length === 0) return [];
  const flags = ignored.map((name) => `--${name}`).join(", ");
  return [`The method ${method} takes only --smooth and --lasso, so it ignores ${flags}.`];
}

export async function readModelOptions(options: ModelOptions): Promise<FitSettings> {
  const { scale = "global", intercept, seed = 0, threads = defaultThreads() } = options;
  const method = checkChoice("method", options.method ?? "exact", METHODS);
  checkBelonging(options, method);
  const preset =
    options.preset === undefined
      ? undefined
      : checkChoice("preset", options.preset, ["paper"] as const);
  const refit = options.refit ?? undefined;
  return {
    grid: readGrid(options),
    refit: refit === undefined ? preset && "root" : checkPositive("refit", refit),
    prefer: checkChoice("prefer", options.prefer ?? "smallest", PREFERENCES),
    preset,
    scale: checkChoice("scale", scale, SCALES),
    intercept:
      intercept === undefined ? undefined : checkChoice("intercept", intercept, INTERCEPTS),
    method,
    seed: checkCount("seed", seed),
    threads: checkCount("threads", threads, 1),
    maxIterations: checkCount("maxIterations", options.maxIterations ?? 10_000, 1),
    solve: await readSolveOptions(options),
    warnings: ignoredOptions(options, method),
  };
}
