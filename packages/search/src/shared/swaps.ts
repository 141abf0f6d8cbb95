import { solveShared, type SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import type { Run } from "../run.js";
import { ForwardPath } from "./forward.js";

/** A swap must take this share off the objective, which is more than an iterative solve's error. */
const LEAST_GAIN = 1e-5;
/** From this size on, the path grows by this share of it a step. */
const [LONG_PATH, LEAP] = [40, 0.1];

/**
 * A good support of `local` features for all vertices: forward selection, and then swaps until none
 * helps or `mostWork` multiplications are spent. Each better fit on the way goes to `onFit`.
 */
export async function findShared(
  run: Run,
  problem: Problem,
  mostWork: number,
  onFit: (fit: SharedFit) => void,
): Promise<SharedFit> {
  const { local, required = [] } = problem;
  const path = new ForwardPath(problem);
  while (path.fit.features.length < local) {
    const { length } = path.fit.features;
    if (length < LONG_PATH) path.grow();
    else path.leap(Math.min(local - length, Math.ceil(LEAP * length)));
    onFit(path.fit);
    if (!run.isInGrace) await run.pause();
  }

  let best = path.fit;
  const count = best.features.length - required.length;
  // The features take turns to leave, until each has stayed once since the last swap.
  for (let turn = 0, stayed = 0, work = 0; stayed < count && work < mostWork; turn++) {
    await run.pause();
    const leaving = best.features.filter((d) => !required.includes(d))[turn % count];
    const others = new ForwardPath(
      problem,
      best.features.filter((d) => d !== leaving),
      best,
    );
    if (!others.grow(leaving)) break;
    work += others.work;
    const better = others.fit.objective < best.objective - LEAST_GAIN * Math.abs(best.objective);
    [best, stayed] = better ? [others.fit, 1] : [best, stayed + 1];
    onFit(best);
  }
  // The search's solves may have been rough.
  best = solveShared(problem, best.features, { start: best }).fit;
  onFit(best);
  return best;
}
