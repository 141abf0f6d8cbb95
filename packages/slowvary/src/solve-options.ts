import type { MasterSolver } from "@slowvary/master";
import { checkNonNegative, checkNumber, InputError, quote, type Progress } from "@slowvary/problem";
import { loadBackend, type BackendName } from "./backends.js";

/** What every solve takes. */
export interface SolveOptions {
  /** The LP and MILP solver. Default "highs". */
  readonly backend?: BackendName | MasterSolver;
  /** Seconds for the solve; Infinity or null for no limit. Default 10. */
  readonly timeLimit?: number | null;
  /** Stop once (objective − bound) / objective is at most this. Default 1e-4. */
  readonly gap?: number;
  /** For the cutting-plane method: the weight of the paper's term μ · Σ(z² − z). Default 0. */
  readonly mu?: number;
  /** Ends the solve with the best model so far. */
  readonly signal?: AbortSignal;
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

export const SOLVE_OPTIONS = ["backend", "timeLimit", "gap", "mu", "signal", "onProgress"] as const;

export interface SolveSettings extends SolveOptions {
  readonly backend: MasterSolver;
  readonly timeLimit: number;
  readonly gap: number;
  readonly mu: number;
}

export async function readSolveOptions(options: SolveOptions): Promise<SolveSettings> {
  const { timeLimit = 10, gap = 1e-4, mu = 0, signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw new InputError(`signal must be an AbortSignal, but is ${quote(signal)}.`);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError(`onProgress must be a function, but is ${quote(onProgress)}.`);
  }
  return {
    timeLimit: checkNumber(
      "timeLimit",
      timeLimit ?? Infinity,
      "a number of seconds, 0 or more",
      (x) => x >= 0,
    ),
    gap: checkNumber("gap", gap, "at least 0 and below 1", (x) => x >= 0 && x < 1),
    mu: checkNonNegative("mu", mu),
    signal,
    onProgress,
    backend: await loadBackend(options.backend),
  };
}
