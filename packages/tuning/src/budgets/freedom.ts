import { problemOf, type Hyperparameters } from "../hyperparameters.js";
import { mostAccurate } from "../selection.js";
import type { Trial } from "./choice.js";
import type { Context } from "./context.js";
import { clearCuts, trim, type Trimmed } from "./trim.js";
import { betterWeights } from "./weights.js";

/** With fewer rows, a vertex cannot tell which features it needs. */
const LEAST_ROWS_EACH = 10;
/** Beyond this many vertices, or features in a support, a swap search on every fold takes minutes. */
const [MOST_VERTICES, MOST_FEATURES] = [500, 30];
/** Each size that is tried is this share of the last. */
const SHRINK = 0.8;

/** Whether the budgets that are open could let supports differ, and the data could say how. */
export function mayDiffer({ fixed, space }: Context): boolean {
  const { vertices, rowsEach, least, most } = space;
  if (vertices === 1 || vertices > MOST_VERTICES || rowsEach < LEAST_ROWS_EACH) return false;
  return !space.isShared({ local: least + 1, global: most, changes: Infinity, ...fixed });
}

/**
 * Lets the supports differ, around the winner among shared ones. `roomiest` is the shared model
 * whose features they draw on. A search is paid for only if trimming that model shows promise:
 * if it loses little where the effects fall off sharply, or gains much anywhere.
 */
export async function tryFreedom(context: Context, winner: Trial, roomiest: Trial): Promise<void> {
  const { trials, fixed } = context;
  const guess = await promisingTrim(context, winner, roomiest);
  if (!guess) return;
  const { local, global, changes } = guess;
  const trial = await trials.run({ ...roomiest.chosen, local, global, changes, ...fixed }, guess);
  await narrow(
    context,
    "global",
    await narrow(context, "changes", await reweighted(context, trial)),
  );
}

async function promisingTrim(
  context: Context,
  winner: Trial,
  roomiest: Trial,
): Promise<Trimmed | undefined> {
  const { trials, judge, chooser, fixed, space } = context;
  const whole = roomiest.fits();
  const trimTo = async (local: number): Promise<Trimmed> => {
    await trials.pause();
    return trim(trials, roomiest.chosen, whole, local);
  };
  const hasRoom = (local: number): boolean => local > space.least && local < roomiest.chosen.local;
  if (fixed.local !== undefined) return hasRoom(fixed.local) ? trimTo(fixed.local) : undefined;

  if (winner.chosen.local > MOST_FEATURES) return undefined;
  const slack = judge.resolution(winner.error);
  const sizes = clearCuts(problemOf(trials.folds[0].training, roomiest.chosen), whole[0]);
  for (const local of sizes.filter((size) => hasRoom(size) && size < winner.chosen.local)) {
    const guess = await trimTo(local);
    const used = { meanFeatures: local, totalFeatures: guess.global };
    const asTrial = { ...guess, used, chosen: { ...winner.chosen, local } };
    if (guess.error <= winner.error + slack || chooser.cheapest([winner, asTrial]) === asTrial)
      return guess;
  }
  const local = Math.floor(SHRINK * winner.chosen.local);
  const guess = hasRoom(local) ? await trimTo(local) : undefined;
  const helps =
    guess &&
    (judge.preference === "best"
      ? guess.error < winner.error - slack
      : judge.isWorse(winner, guess));
  return helps ? guess : undefined;
}

/** For given budgets that let supports differ: from the size that a shared support needs, downwards. */
export async function shrinkLocal(context: Context, guide: Trial): Promise<void> {
  const { trials, chooser, space } = context;
  let best = await reweighted(context, await trials.run(guide.chosen, guide));
  while (best.chosen.local > space.least) {
    const local = Math.max(space.least, Math.floor(SHRINK * best.chosen.local));
    const smaller = await trials.run({ ...best.chosen, local }, best);
    if (chooser.cheapest([best, smaller]) === best) break;
    best = smaller;
  }
  await reweighted(context, best);
}

async function reweighted(context: Context, trial: Trial): Promise<Trial> {
  return mostAccurate([
    trial,
    await context.trials.run(await betterWeights(context, trial), trial),
  ]);
}

/** Halves what a budget has to spare, while that is preferred. */
async function narrow(context: Context, name: "changes" | "global", from: Trial): Promise<Trial> {
  const { trials, chooser, fixed } = context;
  let best = from;
  while (fixed[name] === undefined) {
    const floor = name === "global" ? best.chosen.local : 0;
    const spare = Math.floor((best.chosen[name] - floor) / 2);
    if (spare < 1) break;
    const chosen: Hyperparameters = { ...best.chosen, [name]: floor + spare };
    const trial = await trials.run(chosen, best);
    if (chooser.cheapest([trial, best]) === best) break;
    best = trial;
  }
  return best;
}
