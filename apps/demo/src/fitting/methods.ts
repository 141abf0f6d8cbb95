import { METHOD_NAMES, METHOD_SUMMARIES, type MethodName } from "@slowvary/options";

export type Method = MethodName;
export type Knob = "local" | "global" | "changes" | "ridge" | "smooth" | "lasso";
export type Values = Readonly<Partial<Record<Knob, number>>>;

export interface MethodFacts {
  readonly about: string;
  readonly knobs: readonly Knob[];
  /** The method that tunes and draws at once. Those that share it share their values. */
  readonly quick: Method;
  readonly usesBackend: boolean;
  /** Whether it can fit a yes-or-no or count target. */
  readonly fitsFamilies: boolean;
}

const PENALISED = { knobs: ["smooth", "lasso"], usesBackend: false } as const;

/** How a method differs from one that has every budget, uses a backend and tunes itself. */
const DIFFERENCES: Partial<Record<Method, Partial<MethodFacts>>> = {
  exact: { quick: "fast", fitsFamilies: true },
  fast: { usesBackend: false, fitsFamilies: true },
  cutplane: { quick: "fast", fitsFamilies: true },
  "sparse-regression": { knobs: ["local", "ridge"], usesBackend: false },
  "sum-of-norms-l1": PENALISED,
  "sum-of-norms-l2": PENALISED,
};

function factsOf(method: Method): MethodFacts {
  return {
    about: METHOD_SUMMARIES[method],
    knobs: ["local", "global", "changes", "smooth", "ridge"],
    quick: method,
    usesBackend: true,
    fitsFamilies: false,
    ...DIFFERENCES[method],
  };
}

export const METHODS = Object.fromEntries(
  METHOD_NAMES.map((method) => [method, factsOf(method)]),
) as Readonly<Record<Method, MethodFacts>>;
