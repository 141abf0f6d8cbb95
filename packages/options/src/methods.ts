/** What the command's help and the demo say of each method. Its record is the facade's methods/named/NAME.ts. */
export const METHOD_SUMMARIES = {
  exact: "The best model, with a proof.",
  fast: "A swap search, with no proof.",
  cutplane: "The paper's cutting planes: a slower proof.",
  heuristic: "The paper's heuristic, with no proof.",
  "sparse-regression": "A baseline: one sparse model for all rows.",
  "sum-of-norms-l1": "A baseline with no budgets: coefficients change in steps.",
  "sum-of-norms-l2": "A baseline with no budgets: neighbours merge into clusters.",
};

export type MethodName = keyof typeof METHOD_SUMMARIES;
export const METHOD_NAMES = Object.keys(METHOD_SUMMARIES) as readonly MethodName[];
