import { checkCount, checkNonNegative, checkPositive, InputError } from "@slowvary/problem";
import { HYPERPARAMETERS, PENALTIES, type Grid } from "@slowvary/tuning";
import { isPooled, normOf, type Method } from "./methods.js";

const CHECKS = {
  local: checkCount,
  global: checkCount,
  changes: checkCount,
  ridge: checkPositive,
  smooth: checkNonNegative,
  lasso: checkNonNegative,
};

type Name = keyof Grid;
export const GRID_OPTIONS = Object.keys(CHECKS) as Name[];

/** The values given for each hyperparameter. Null, as in a result's settings, is none. */
export function readGrid(options: { readonly [Key in Name]?: unknown }): Grid {
  const given = GRID_OPTIONS.filter((name) => (options[name] ?? null) !== null).map((name) => {
    const values = [options[name]].flat().map((value) => CHECKS[name](name, value));
    if (values.length === 0)
      throw new InputError(`${name} is an empty list; give a value, or leave it out.`);
    return [name, values];
  });
  return Object.fromEntries(given) as Grid;
}

export function namesOf(method: Method): readonly Name[] {
  return normOf(method) ? PENALTIES : HYPERPARAMETERS;
}

export interface Shape {
  readonly single: boolean;
  readonly edgeless: boolean;
}

/** The grid with one value for each hyperparameter that has no effect, and the names still to be tuned. */
export function settle(given: Grid, method: Method, shape: Shape): { grid: Grid; open: Name[] } {
  const pooled = isPooled(method);
  const [single, edgeless] = [pooled || shape.single, pooled || shape.edgeless];
  const own = pooled ? pooledGrid(given) : given;
  // Without edges, `changes` and `smooth` are idle; with one vertex, `global` follows `local`.
  const grid = {
    ...(edgeless && { changes: [0], smooth: [0] }),
    ...(single && own.local?.length === 1 && { global: own.local }),
    ...own,
  };
  const follows = (name: Name): boolean => name === "global" && single && !own.global;
  return {
    grid,
    open: namesOf(method).filter((name) => grid[name]?.length !== 1 && !follows(name)),
  };
}

/** One model for all has one budget, the lesser of `local` and `global`, and nothing to smooth. */
function pooledGrid({ local, global, ridge }: Grid): Grid {
  const budgets =
    local && global ? local.flatMap((a) => global.map((b) => Math.min(a, b))) : (local ?? global);
  return { ...(budgets && { local: [...new Set(budgets)] }), ...(ridge && { ridge }) };
}
