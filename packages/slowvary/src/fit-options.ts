import {
  checkChoice,
  checkCount,
  checkNonNegative,
  checkPositive,
  InputError,
  INTERCEPTS,
  SCALES,
} from "@slowvary/problem";
import type { Budgets, Intercept, Scale } from "@slowvary/problem";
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
  /** The most features at one vertex. */
  readonly local?: number;
  /** The most features over all vertices. With one vertex, default `local`. */
  readonly global?: number;
  /** The most (edge, feature) pairs where only one end uses the feature. With no edges, default 0. */
  readonly changes?: number;
  /** The weight on squared coefficients, of the scaled data. Above 0. */
  readonly ridge?: number;
  /** The weight on squared differences between neighbours. With no edges, default 0. */
  readonly smooth?: number;
  /** Divide by standard deviations over all rows, within each vertex, or not at all. Default "global". */
  readonly scale?: Scale;
  /** Default "vertex", or "smooth" when the median vertex has fewer than 10 rows. */
  readonly intercept?: Intercept;
  /** Default "exact". */
  readonly method?: Method;
  /** For any random choice. Default 0. */
  readonly seed?: number;
  /** Default: one a core, at most 8. The model does not depend on it. */
  readonly threads?: number;
}

export const MODEL_OPTIONS = [
  ...[
    "local",
    "global",
    "changes",
    "ridge",
    "smooth",
    "scale",
    "intercept",
    "method",
    "seed",
    "threads",
  ],
  ...SOLVE_OPTIONS,
] as const;

export interface Hyperparameters extends Budgets {
  readonly ridge: number;
  readonly smooth: number;
}

export interface FitSettings {
  readonly given: Partial<Hyperparameters>;
  readonly scale: Scale;
  readonly intercept?: Intercept;
  readonly method: Method;
  readonly seed: number;
  readonly threads: number;
  readonly solve: SolveSettings;
}

export async function readModelOptions(options: ModelOptions): Promise<FitSettings> {
  const { scale = "global", intercept, seed = 0, threads = defaultThreads() } = options;
  const optional = (
    name: keyof Hyperparameters,
    check: (name: string, value: unknown) => number,
  ): number | undefined => (options[name] === undefined ? undefined : check(name, options[name]));
  const method = checkChoice("method", options.method ?? "exact", METHODS);
  if (options.mu && method !== "cutplane") {
    throw new InputError(`mu belongs to the method "cutplane", but the method is "${method}".`);
  }
  return {
    given: {
      local: optional("local", checkCount),
      global: optional("global", checkCount),
      changes: optional("changes", checkCount),
      ridge: optional("ridge", checkPositive),
      smooth: optional("smooth", checkNonNegative),
    },
    scale: checkChoice("scale", scale, SCALES),
    intercept:
      intercept === undefined ? undefined : checkChoice("intercept", intercept, INTERCEPTS),
    method,
    seed: checkCount("seed", seed),
    threads: checkCount("threads", threads, 1),
    solve: await readSolveOptions(options),
  };
}

/** Fills in the hyperparameters that the graph makes idle, and asks for the others. */
export function completeHyperparameters(
  given: Partial<Hyperparameters>,
  graph: { readonly single: boolean; readonly edgeless: boolean },
): Hyperparameters {
  const idle = graph.edgeless ? 0 : undefined;
  const all = {
    local: given.local,
    global: given.global ?? (graph.single ? (given.local ?? 0) : undefined),
    changes: given.changes ?? idle,
    ridge: given.ridge,
    smooth: given.smooth ?? idle,
  };
  const omitted = Object.entries(all).flatMap(([name, value]) =>
    value === undefined ? [`--${name}`] : [],
  );
  if (omitted.length === 0) return all as Hyperparameters;
  const example = graph.single
    ? "--local 5 --ridge 10"
    : "--local 5 --global 8 --changes 10 --ridge 10 --smooth 100";
  throw new InputError(`Give a value for ${omitted.join(", ")}. A place to start: ${example}.`);
}
