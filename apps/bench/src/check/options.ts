import type { BackendName } from "@slowvary/options";
import type { Instance } from "@slowvary/reference";
import type { MatrixFitOptions } from "slowvary";

export { BACKENDS, type BackendName as Backend } from "@slowvary/options";

/** The methods that solve the reference instances' own problem. */
export const METHODS = ["exact", "fast", "cutplane", "heuristic"] as const;
export type Method = (typeof METHODS)[number];

/** Squared error, and the two other families in turn. */
export const TARGETS = ["gaussian", "families"] as const;

/** One solve of a problem whose optimum is known. */
export interface Trial {
  readonly name: string;
  /** What the tally counts it as. */
  readonly kind: string;
  readonly method: Method;
  run(limits: {
    backend: BackendName;
    gap: number;
    timeLimit: number;
    signal?: AbortSignal;
  }): Promise<{ status: string; faults: string[] }>;
}

/** The options under which `fit` solves a reference instance as it stands. */
export function fitOptions(instance: Omit<Instance, "vertices" | "edges">): MatrixFitOptions {
  const { local, global, changes, ridge, smooth } = instance;
  return { local, global, changes, ridge, smooth, scale: "none", intercept: "none", threads: 1 };
}
