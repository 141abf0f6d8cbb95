import {
  tighten,
  type Budgets,
  type Chosen,
  type Problem,
  type ScaledData,
} from "@slowvary/problem";

export interface Hyperparameters extends Budgets {
  readonly ridge: number;
  readonly smooth: number;
  /** Where the tuning has chosen one: the ridge weight with which the support is re-estimated. */
  readonly refit?: number;
  /** For a smoothed intercept. Default: `smooth`. */
  readonly interceptSmooth?: number;
}

export const HYPERPARAMETERS = ["local", "global", "changes", "ridge", "smooth"] as const;

/** The hyperparameters of sum-of-norms. */
export interface Penalties {
  readonly smooth: number;
  readonly lasso: number;
}

export const PENALTIES = ["smooth", "lasso"] as const;

/** As a result lists them. */
export function chosenOf(
  values: Hyperparameters | Penalties,
): Chosen & Pick<Hyperparameters, "refit"> {
  return { local: null, global: null, changes: null, ridge: null, ...values };
}

/** The values to try for each hyperparameter. One that is left out is searched freely. */
export type Grid = {
  readonly [Name in Exclude<keyof (Hyperparameters & Penalties), "refit">]?: readonly number[];
};

/** A ridge weight with which to re-estimate the chosen support, or the root of the one that chose it. */
export type Refit = number | "root";

export function refitRidge(refit: Refit | undefined, ridge: number): number | undefined {
  return refit === "root" ? Math.sqrt(ridge) : refit;
}

export function problemOf({ regression }: ScaledData, chosen: Hyperparameters): Problem {
  const { local, global, changes, ridge, smooth, interceptSmooth } = chosen;
  // A smoothed intercept is a required feature to the solvers, but is free to the user.
  const free = regression.intercept === undefined ? 0 : 1;
  return tighten({
    ...regression,
    local: local + free,
    global: global + free,
    changes,
    ridge,
    smooth,
    ...(free > 0 && interceptSmooth !== undefined && { interceptSmooth }),
  });
}

/** Every combination of the listed values, the smallest budgets first. */
export function combinations<Name extends keyof Grid>(
  names: readonly Name[],
  grid: Grid,
): Partial<Record<Name, number>>[] {
  return names.reduce<Partial<Record<Name, number>>[]>(
    (all, name) => {
      const values = grid[name] && [...new Set(grid[name])].sort((a, b) => a - b);
      return values
        ? all.flatMap((some) => values.map((value) => ({ ...some, [name]: value })))
        : all;
    },
    [{}],
  );
}

/** The paper's weights, for N rows a vertex. */
export function paperGrid(N: number): Grid {
  const halving = (first: number, length: number): number[] =>
    Array.from({ length }, (_, k) => first / 2 ** k);
  return { ridge: halving(N, 3), smooth: halving(Math.sqrt(N), 3), lasso: halving(N, 5) };
}
