import {
  checkChoice,
  checkCount,
  checkNonNegative,
  checkPositive,
  InputError,
  INTERCEPTS,
  SCALES,
} from "@slowvary/problem";
import type { Intercept, Scale } from "@slowvary/problem";
import {
  HYPERPARAMETERS,
  PREFERENCES,
  type Grid,
  type Preference,
  type Refit,
} from "@slowvary/tuning";
import { defaultThreads } from "@slowvary/workers";
import { METHODS, type Method } from "./methods.js";
import {
  readSolveOptions,
  SOLVE_OPTIONS,
  type SolveOptions,
  type SolveSettings,
} from "./solve-options.js";

/** What every fit takes, of matrices or of a table. */
export interface ModelOptions extends SolveOptions {
  /** The most features at one vertex. Each of these five is tuned if left out; an array is a grid. */
  readonly local?: number | readonly number[];
  /** The most features over all vertices. */
  readonly global?: number | readonly number[];
  /** The most (edge, feature) pairs where only one end uses the feature. */
  readonly changes?: number | readonly number[];
  /** The weight on squared coefficients, of the scaled data. Above 0. */
  readonly ridge?: number | readonly number[];
  /** The weight on squared differences between neighbours. */
  readonly smooth?: number | readonly number[];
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
  ...HYPERPARAMETERS,
  ...["refit", "prefer", "preset", "scale", "intercept", "method", "seed", "threads"],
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
  readonly solve: SolveSettings;
}

const CHECKS = {
  local: checkCount,
  global: checkCount,
  changes: checkCount,
  ridge: checkPositive,
  smooth: checkNonNegative,
};

function readGrid(options: ModelOptions): Grid {
  const given = HYPERPARAMETERS.filter((name) => options[name] !== undefined).map((name) => {
    const values = [options[name]].flat().map((value) => CHECKS[name](name, value));
    if (values.length === 0)
      throw new InputError(`${name} is an empty list; give a value, or leave it out.`);
    return [name, values];
  });
  return Object.fromEntries(given) as Grid;
}

export async function readModelOptions(options: ModelOptions): Promise<FitSettings> {
  const { scale = "global", intercept, seed = 0, threads = defaultThreads() } = options;
  const method = checkChoice("method", options.method ?? "exact", METHODS);
  if (options.mu && method !== "cutplane") {
    throw new InputError(`mu belongs to the method "cutplane", but the method is "${method}".`);
  }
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
    solve: await readSolveOptions(options),
  };
}
