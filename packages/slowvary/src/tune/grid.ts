import { optionNames } from "@slowvary/options";
import type { Grid } from "@slowvary/tuning";
import type { Method, Shape } from "../methods/method.js";

type Name = keyof Grid;
export const GRID_OPTIONS = optionNames(({ type }) => type.syntax === "grid") as Name[];

/** The grid with one value for each hyperparameter that has no effect, and the names still to be tuned. */
export function settle(given: Grid, method: Method, ofData: Shape): { grid: Grid; open: Name[] } {
  const { grid: own, shape } = method.reshape?.(given) ?? { grid: given, shape: ofData };
  // Without edges, `changes` and `smooth` are idle; with one vertex, `global` follows `local`.
  const grid = {
    ...(shape.edgeless && { changes: [0], smooth: [0] }),
    ...(shape.single && own.local?.length === 1 && { global: own.local }),
    ...own,
  };
  // The intercept's weight, if it is not given, is open only when `smooth` is.
  const follows = (name: Name): boolean =>
    !own[name] && (name === "interceptSmooth" || (name === "global" && shape.single));
  return {
    grid,
    open: method.hyperparameters.filter((name) => grid[name]?.length !== 1 && !follows(name)),
  };
}
