export type Knob = "local" | "global" | "changes" | "ridge" | "smooth" | "lasso";
export type Values = Readonly<Partial<Record<Knob, number>>>;

export interface MethodFacts {
  readonly about: string;
  readonly knobs: readonly Knob[];
  /** The method that tunes and draws at once. Those that share it share their values. */
  readonly quick: string;
  readonly usesBackend: boolean;
}

const BUDGETED = {
  knobs: ["local", "global", "changes", "smooth", "ridge"],
  quick: "fast",
} as const;
const PENALISED = { knobs: ["smooth", "lasso"], usesBackend: false } as const;

export const METHODS = {
  exact: { ...BUDGETED, usesBackend: true, about: "The best model, with a proof." },
  fast: { ...BUDGETED, usesBackend: false, about: "A swap search, with no proof." },
  cutplane: {
    ...BUDGETED,
    usesBackend: true,
    about: "The paper's cutting planes: a slower proof.",
  },
  heuristic: { ...BUDGETED, usesBackend: true, about: "The paper's heuristic, with no proof." },
  "sparse-regression": {
    knobs: ["local", "ridge"],
    quick: "sparse-regression",
    usesBackend: false,
    about: "A baseline: one sparse model for all rows.",
  },
  "sum-of-norms-l1": {
    ...PENALISED,
    quick: "sum-of-norms-l1",
    about: "A baseline with no budgets: each coefficient changes in steps.",
  },
  "sum-of-norms-l2": {
    ...PENALISED,
    quick: "sum-of-norms-l2",
    about: "A baseline with no budgets: neighbours merge into clusters.",
  },
} as const satisfies Record<string, MethodFacts>;

export type Method = keyof typeof METHODS;
