import { mostAccurate } from "../selection.js";
import { isSame } from "../trials.js";
import { rung, stepOf } from "../weights.js";
import type { Context } from "./context.js";
import { mayDiffer, shrinkLocal, tryFreedom } from "./freedom.js";
import { curveOf, type Curve } from "./sizes.js";
import { betterWeights, firstWeights } from "./weights.js";

/** The weights are tuned again if the best size has moved by more than this factor. */
const MOVED = 1.3;
/** Ridges to select under where a proof is hard, in units of a feature's sum of squares at a vertex. */
const HEAVY_RIDGES = [3, 1, 0.3, 0.1];

/** The search over whichever hyperparameters are not fixed. Its findings are the trials that it records. */
export async function searchBudgets(context: Context): Promise<void> {
  const first = await curveOf(context, firstWeights(context));
  const second = await reweigh(context, first);
  const light =
    hasMoved(first, second) && !isWide(context, second) ? await reweigh(context, second) : second;
  const { all, best } = await makeProvable(context, light);

  if (context.fixed.local === undefined && !context.space.isShared(best.chosen))
    await shrinkLocal(context, best);
  else if (mayDiffer(context)) await tryFreedom(context, best, mostAccurate(all));
}

/** The curve under the weights that suit its best size, if that is better. */
async function reweigh(context: Context, curve: Curve): Promise<Curve> {
  const weights = await betterWeights(context, curve.best);
  return isSame(weights, curve.best.chosen)
    ? curve
    : preferred(context, curve, await curveOf(context, weights));
}

function preferred({ chooser }: Context, a: Curve, b: Curve): Curve {
  return chooser.cheapest([a.best, b.best]) === a.best ? a : b;
}

function hasMoved(from: Curve, to: Curve): boolean {
  const [a, b] = [from.best.chosen.local, to.best.chosen.local];
  return Math.max(a, b) > MOVED * Math.min(a, b);
}

/** Whether to try a heavy ridge. The size that a light one finds is unsteady where that helps, so the curve's far end decides. */
function isWide({ fixed, space }: Context, { all }: Curve): boolean {
  return fixed.ridge === undefined && space.isVast(all.at(-1)!.chosen);
}

/**
 * Among very many supports, only a heavy ridge gives a bound. It also steers the selection away from
 * features that fit a few rows. So it selects, and the light ridge refits.
 */
async function makeProvable(context: Context, light: Curve): Promise<Curve> {
  const { trials, space, refit, chooser } = context;
  const { chosen } = light.best;
  if (!isWide(context, light)) return light;
  await space.probe(light.best, () => trials.pause());
  // Where the proof needs no help, one heavy ridge still gets its chance to predict better.
  for (const share of HEAVY_RIDGES.slice(0, space.isHard(chosen) ? undefined : 1)) {
    const ridge = rung(stepOf(share * space.unit));
    if (ridge <= chosen.ridge) break;
    const heavy = await curveOf(context, {
      ...chosen,
      ridge,
      ...(refit === undefined && { refit: chosen.ridge }),
    });
    if (chooser.mayReplace(heavy.best, light.best)) return reweigh(context, heavy);
  }
  return light;
}
