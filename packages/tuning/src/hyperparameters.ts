import { tighten, type Budgets, type Problem, type ScaledData } from "@slowvary/problem";

export interface Hyperparameters extends Budgets {
  readonly ridge: number;
  readonly smooth: number;
}

export const HYPERPARAMETERS = ["local", "global", "changes", "ridge", "smooth"] as const;

/** The values to try for each hyperparameter. One that is left out is searched freely. */
export type Grid = { readonly [Name in keyof Hyperparameters]?: readonly number[] };

/** A ridge weight with which to re-estimate the chosen support, or the root of the one that chose it. */
export type Refit = number | "root";

export function refitRidge(refit: Refit | undefined, ridge: number): number | undefined {
  return refit === "root" ? Math.sqrt(ridge) : refit;
}

export function problemOf({ regression }: ScaledData, chosen: Hyperparameters): Problem {
  const { local, global, changes, ridge, smooth } = chosen;
  // A smoothed intercept is a required feature to the solvers, but is free to the user.
  const free = regression.intercept === undefined ? 0 : 1;
  return tighten({
    ...regression,
    local: local + free,
    global: global + free,
    changes,
    ridge,
    smooth,
  });
}

/** Every combination of the listed values, the smallest budgets first. */
export function combinations(grid: Grid): Partial<Hyperparameters>[] {
  return HYPERPARAMETERS.reduce<Partial<Hyperparameters>[]>(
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
export function paperGrid(N: number): Required<Pick<Grid, "ridge" | "smooth">> {
  return { ridge: [N, N / 2, N / 4], smooth: [1, 2, 4].map((divisor) => Math.sqrt(N) / divisor) };
}
