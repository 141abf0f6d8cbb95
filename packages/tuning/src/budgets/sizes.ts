import type { Hyperparameters } from "../hyperparameters.js";
import type { Trial } from "./choice.js";
import type { Context } from "./context.js";
import { mayDiffer } from "./freedom.js";
import { Paths } from "./paths.js";
import type { Weights } from "./weights.js";

/** The held-out error at each size, under one set of weights. */
export interface Curve {
  readonly all: readonly Trial[];
  /** The size to go on from. It has a feature if any size does, so that the weights have something to act on. */
  readonly best: Trial;
}

/** A curve goes on for so many features past its best, and at least to this multiple of it: outliers can hide gains for a while. */
const [PATIENCE, PATIENT_GROWTH] = [4, 1.4];
/** Where features have no price, small gains count, and they can come this late. */
const [SHORTEST_FOR_BEST, GROWTH_FOR_BEST] = [30, 1.6];
/** Columns are cheap, and those that only work together come late. */
const SHORTEST_FOR_COLUMNS = 18;
/** A path's step is this share of its size, rounded down: one feature at a time up to 24. */
const LEAP = 1 / 12;
/** Where each size costs a trial, it is this many times the last. */
const GROWTH = 1.25;

export async function curveOf(context: Context, weights: Weights): Promise<Curve> {
  const { fixed, space, chooser, byPaths } = context;
  const isFree =
    fixed.local !== undefined && !space.isShared(withSize(context, weights, fixed.local));
  const all = await (byPaths && !isFree ? alongPaths : byTrials)(context, weights);
  const allowed = all.filter(({ chosen }) => chosen.local === (fixed.local ?? chosen.local));
  const featured = allowed.filter(({ chosen }) => chosen.local > 0);
  return { all, best: chooser.cheapest(featured.length > 0 ? featured : allowed) };
}

/** The tightest budgets that the given ones allow. */
function withSize({ fixed }: Context, weights: Weights, local: number): Hyperparameters {
  return { ...weights, local, global: fixed.global ?? local, changes: fixed.changes ?? 0 };
}

function isPastBest({ chooser, judge, space }: Context, curve: readonly Trial[]): boolean {
  const { local } = chooser.cheapest(curve).chosen;
  const end =
    judge.preference === "best"
      ? Math.max(SHORTEST_FOR_BEST, GROWTH_FOR_BEST * local)
      : Math.max(
          local + PATIENCE,
          PATIENT_GROWTH * local,
          space.hasColumns ? SHORTEST_FOR_COLUMNS : 0,
        );
  return curve.at(-1)!.chosen.local >= end;
}

/** Every size from one path a fold. A size that the given budgets rule out is only a guide, and is not recorded. */
async function alongPaths(context: Context, weights: Weights): Promise<Trial[]> {
  const { trials, fixed, space } = context;
  const most = Math.min(space.most, fixed.global ?? Infinity);
  const wanted = Math.min(most, fixed.local ?? -1);
  const last = fixed.local === undefined || mayDiffer(context) ? most : wanted;
  const refits = weights.refit !== undefined || (context.refit ?? undefined) !== undefined;
  const paths = new Paths(trials, withSize(context, weights, most), refits);
  const curve: Trial[] = [];
  for (let size = space.least, step; ; size += step) {
    if (size >= wanted) {
      const chosen = withSize(context, weights, size === wanted ? fixed.local! : size);
      const counts = (fixed.local === undefined || size === wanted) && space.isShared(chosen);
      const trial = paths.trial(chosen);
      curve.push(counts ? trials.add(trial) : trial);
      if (size >= last || isPastBest(context, curve)) return curve;
    }
    const left = (size < wanted ? wanted : last) - size;
    await paths.grow((step = Math.min(left, Math.max(1, Math.floor(LEAP * size)))));
  }
}

async function byTrials(context: Context, weights: Weights): Promise<Trial[]> {
  const { trials, fixed, space } = context;
  const most = Math.min(space.most, fixed.global ?? Infinity);
  const curve: Trial[] = [];
  for (
    let size = fixed.local ?? space.least;
    ;
    size = Math.min(most, Math.max(size + 1, Math.round(GROWTH * size)))
  ) {
    curve.push(await trials.run(withSize(context, weights, size), trials.all.at(-1)));
    if (fixed.local !== undefined || size >= most || isPastBest(context, curve)) return curve;
  }
}
