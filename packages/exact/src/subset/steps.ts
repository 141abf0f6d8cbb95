import { fitSupport, plainDelta, ridgeAt } from "@slowvary/oracle/core";
import { FREE, Region } from "../region.js";
import type { PlanStep, Root } from "../root.js";
import { SubsetRelaxation } from "./relax.js";
import { SubsetSearch } from "./search.js";
import type { SubsetProblem } from "./subset-problem.js";

/** Multiplications between looks at the clock. */
const SLICE = 3e6;
/** Aims of the shift before the last search; each gains less than the one before. */
const AIMS = 3;
/** An even shift takes about this many times less work than an aimed one, which takes D³. */
const EVEN_SHIFT_SAVING = 10;

/** Plain best-subset regression. It needs no backend, since its one constraint is a count. */
export const subsetSearch: PlanStep = { name: "subset search", run: proveSingleVertex };

async function proveSingleVertex({ proof, shifts }: Root): Promise<void> {
  const { features: D, vertices, local, required = [] } = proof.problem;
  const [{ gram, xy, yy }] = vertices;
  const matrix = gram.slice();
  for (let d = 0; d < D; d++) matrix[d * D + d] += ridgeAt(proof.problem, 0, d);
  const withShift = (delta: Float64Array): SubsetProblem => {
    return {
      matrix,
      target: xy,
      price: new Float64Array(D),
      delta,
      limit: local,
      forced: required,
    };
  };

  /** Searches from scratch, for at most `work` multiplications. */
  async function search(delta: Float64Array, work: number): Promise<boolean> {
    // The optimum may be far below the best so far, and the gap is a share of the optimum.
    const share = 1 - proof.cutoff / proof.best.objective;
    const options = { seeds: proof.best.support, keep: 1, slack: 0, reach: -share * proof.bound };
    const subsets = new SubsetSearch(withShift(delta), options);
    while (subsets.work < work) {
      const done = await proof.through(subsets.advance(Math.min(SLICE, work)));
      const {
        subsets: [best],
        bound,
      } = subsets.result;
      const fit = fitSupport(proof.problem, [best.indices]);
      proof.offer(fit);
      // Measured down from the refitted best, so that two formulas' rounding leaves no gap.
      proof.raise(fit.objective - (best.value - bound));
      await proof.pause();
      if (done) return true;
    }
    return false;
  }

  const region = new Region(proof.problem);
  const relaxed = new Float64Array(D);
  for (const d of proof.best.support[0]) relaxed[d] = 1;
  const relax = async (delta: Float64Array): Promise<Float64Array> => {
    const solving = new SubsetRelaxation(withShift(delta)).solve(
      required,
      region.features(0, FREE),
      relaxed,
      proof.cutoff - yy,
    );
    const { bound, gamma } = await proof.through(solving);
    proof.raise(yy + bound);
    return gamma;
  };

  let delta = plainDelta(proof.problem);
  await relax(delta);
  // Each step gets about the work that the next one's shift would cost.
  if (await search(delta, D ** 3 / EVEN_SHIFT_SAVING)) return;
  delta = await shifts.even(region);
  if (await search(delta, D ** 3)) return;
  for (let round = 0; round < AIMS; round++)
    delta = await shifts.aim(region, delta, relaxed, await relax(delta));
  await relax(delta);
  await search(delta, Infinity);
}
