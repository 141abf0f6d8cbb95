import type { SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import { ForwardPath } from "./forward.js";

/** A swap must take this share off the objective, which is more than an iterative solve's error. */
const LEAST_GAIN = 1e-6;

/**
 * Forward selection of `local` features for all vertices, and then swaps until none helps or
 * `mostWork` multiplications are spent. It yields after each step, with the best fit so far.
 */
export function* searchShared(problem: Problem, mostWork: number): Generator<SharedFit> {
  const { local, required = [] } = problem;
  const path = new ForwardPath(problem);
  yield path.fit;
  while (path.fit.features.length < local && path.grow()) yield path.fit;

  let best = path.fit;
  const optional = (): number[] => best.features.filter((d) => !required.includes(d));
  // The features take turns to leave, until each has stayed once since the last swap.
  for (let turn = 0, stayed = 0, work = 0; stayed < optional().length && work < mostWork; turn++) {
    const leaving = optional()[turn % optional().length];
    const others = new ForwardPath(problem, best.features.filter((d) => d !== leaving), best);
    if (!others.grow(leaving)) return;
    work += others.work;
    const better = others.fit.objective < best.objective - LEAST_GAIN * Math.abs(best.objective);
    [best, stayed] = better ? [others.fit, 1] : [best, stayed + 1];
    yield best;
  }
}
