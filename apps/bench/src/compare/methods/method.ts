import type { Edge, Intercept, Scale } from "@slowvary/problem";
import type { Sample } from "@slowvary/synthetic";
import type { Backend } from "../../check/options.js";

/** All that a method sees: the rows to tune on and to fit, without gaps, and in time order if they have one. */
export interface Training {
  readonly vertices: readonly Sample[];
  readonly edges: readonly Edge[];
}

/** The same for every method of a case. A budget or weight that is left out is to be tuned. */
export interface MethodOptions {
  readonly seed: number;
  readonly timeLimit: number;
  readonly threads: number;
  readonly backend?: Backend;
  /** How to hold rows out for tuning: each vertex's last fold, or each random fold in turn. */
  readonly split: "forward" | "random";
  readonly folds: number;
  readonly prefer: "best" | "smallest";
  readonly preset?: "paper";
  readonly scale?: Scale;
  readonly intercept?: Intercept;
  readonly local?: number;
  readonly global?: number;
  readonly changes?: number;
  readonly ridge?: number;
  readonly smooth?: number;
  readonly lasso?: number;
  readonly mu?: number;
}

export interface Fitted {
  /** [vertex][feature] and [vertex], in the data's units. */
  readonly coefficients: readonly ArrayLike<number>[];
  readonly intercepts: ArrayLike<number>;
  readonly status?: string;
  readonly objective?: number;
  readonly gap?: number | null;
  readonly cuts?: { readonly count: number; readonly secondsEach: number };
  /** The part of the call that went into choosing hyperparameters, and those chosen. */
  readonly tuningSeconds?: number;
  readonly chosen?: Readonly<Record<string, number | null | undefined>>;
}

export interface Method {
  /** Whether it runs once on each backend. */
  readonly usesBackend?: boolean;
  fit(data: Training, options: MethodOptions): Fitted | Promise<Fitted>;
}
