/** `fit` of a table or of matrices, `gatherStatistics`, `predict` and `minimizeSparseQuadratic`. */
export type Call = "table" | "matrices" | "statistics" | "predict" | "quadratic";

/** The headings of the command's help, in order. */
export const GROUPS = {
  columns: "Columns:",
  database: "A table in a database:",
  family: "Yes-or-no and count targets:",
  shapes: "Shapes, calendar terms and the logarithm:",
  model: "Model (a budget or weight that is left out is tuned, and a comma list is a grid):",
  tuning: "Tuning:",
  prediction: "Prediction:",
  solver: "Solver:",
  reading: "Reading, where detection needs help:",
  /** These have no flag. */
  library: null,
};

/** How a command line gives a value. A list's flag may be repeated; a grid is numbers and commas. A switch has no value, and a toggle also has a flag with "no-". */
export type Syntax = "text" | "number" | "list" | "grid" | "switch" | "toggle";

export interface ValueType<Value = unknown> {
  readonly syntax?: Syntax;
  /** Returns the value as the library uses it, or throws an InputError that says what is allowed. */
  readonly check: (name: string, value: unknown) => Value;
}

export interface Option {
  readonly group: keyof typeof GROUPS;
  readonly calls: readonly Call[];
  readonly type: ValueType;
  /** What follows the flag in the help. */
  readonly argument?: string;
  readonly help: string;
  readonly default?: string | number;
  /** In words, a default that depends on the data or the machine. */
  readonly otherwise?: string;
  /** Whether null is the same as leaving it out, as it is in a result's settings. */
  readonly nullable?: boolean;
}
