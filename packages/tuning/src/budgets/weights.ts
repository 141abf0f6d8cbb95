import type { Hyperparameters } from "../hyperparameters.js";
import { isSame } from "../trials.js";
import { rung, stepOf, walk } from "../weights.js";
import type { Trial } from "./choice.js";
import type { Context } from "./context.js";

export type Weights = Omit<Hyperparameters, "local" | "global" | "changes">;

/** First weights, in units of a feature's sum of squares at a vertex. */
const FIRST = { ridge: 0.03, smooth: 3, interceptSmooth: 1 };
/** Shapes have been shrunk already. */
const FIRST_FOR_COLUMNS = { ...FIRST, ridge: 0.003, smooth: 1 };
/** A lighter weight frees more coefficients, so it must gain this many rows' worth of squared error, which chance seldom does. */
const CHANCE_ROWS = 3;
/** Each weight in turn, at most so many times. */
const MOST_ROUNDS = 2;

export function firstWeights({ fixed, space, tunesIntercept }: Context): Weights {
  const first = (name: keyof typeof FIRST): number =>
    fixed[name] ?? rung(stepOf((space.hasColumns ? FIRST_FOR_COLUMNS : FIRST)[name] * space.unit));
  const ownWeight = tunesIntercept || fixed.interceptSmooth !== undefined;
  return {
    ridge: first("ridge"),
    smooth: first("smooth"),
    ...(ownWeight && { interceptSmooth: first("interceptSmooth") }),
  };
}

/** The weights that predict best with a trial's supports. Each that is tried costs one solve a fold. */
export async function betterWeights(context: Context, trial: Trial): Promise<Hyperparameters> {
  const { trials, judge, space } = context;
  const names = openWeights(context, trial.chosen);
  if (names.length === 0) return trial.chosen;
  const fits = trial.fits();
  const known = [{ chosen: trial.chosen, error: trial.error }];
  async function errorOf(chosen: Hyperparameters): Promise<number> {
    const earlier = known.find((own) => isSame(own.chosen, chosen));
    if (earlier) return earlier.error;
    await trials.pause();
    const { error } = trials.fitter.errors(fits, chosen);
    known.push({ chosen, error });
    return error;
  }

  const least = (error: number, direction: number): number =>
    Math.max(judge.resolution(error) / 3, direction < 0 ? (CHANCE_ROWS * error) / judge.count : 0);
  let best = trial.chosen;
  // A weight that has just moved, or stayed, need not be tried again until another moves.
  for (
    let turn = 0, settled = 0;
    settled < names.length && turn < MOST_ROUNDS * names.length;
    turn++
  ) {
    const name = names[turn % names.length];
    const from = best[name]!;
    const weight = await walk(from, space.unit, least, (value) =>
      errorOf({ ...best, [name]: value }),
    );
    [best, settled] = [{ ...best, [name]: weight }, weight === from ? settled + 1 : 1];
  }
  // A refit is there to undo shrinkage.
  const { refit, ...others } = best;
  return refit !== undefined && refit >= best.ridge ? others : best;
}

/** The weights that are not given, and that act on the coefficients once the support is chosen. */
function openWeights(
  { fixed, refit, tunesIntercept }: Context,
  chosen: Hyperparameters,
): (keyof Weights)[] {
  const ridgeActs = fixed.ridge === undefined && typeof refit !== "number";
  return [
    ...(fixed.smooth === undefined ? (["smooth"] as const) : []),
    ...(tunesIntercept ? (["interceptSmooth"] as const) : []),
    ...(chosen.refit !== undefined ? (["refit"] as const) : ridgeActs ? (["ridge"] as const) : []),
  ];
}
