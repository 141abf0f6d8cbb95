import type { Fit, Problem, Support } from "@slowvary/problem";

export type Coefficients = Pick<Fit, "support" | "coefficients">;

/** A problem that the solvers' arithmetic can take, in place of one that it may not. */
export interface Surrogate {
  readonly problem: Problem;
  /** What one of its objective is worth in the original's. */
  readonly unit: number;
  /** The original's optimum is at least this share of its own. */
  readonly share: number;
  /** What a model pays for any ridge that the original lacks, in the original's units. */
  surcharge(fit: Coefficients): number;
  /** A model of the original that is about as good. */
  restore(fit: Coefficients): Coefficients;
  /** The other way. */
  reduce(support: Support): Support;
}

export function unchanged(problem: Problem): Surrogate {
  return {
    problem,
    unit: 1,
    share: 1,
    surcharge: () => 0,
    restore: (fit) => fit,
    reduce: (support) => support,
  };
}

/** `inner` stands for the problem of `outer`. */
export function compose(outer: Surrogate, inner: Surrogate): Surrogate {
  return {
    problem: inner.problem,
    unit: outer.unit * inner.unit,
    share: outer.share * inner.share,
    surcharge: (fit) => outer.surcharge(inner.restore(fit)) + outer.unit * inner.surcharge(fit),
    restore: (fit) => outer.restore(inner.restore(fit)),
    reduce: (support) => inner.reduce(outer.reduce(support)),
  };
}
