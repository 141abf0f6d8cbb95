import { solveSumOfNorms, type SumOfNorms } from "@slowvary/baselines";
import { checkCancellation, checkOffsets, costOf, variationOf } from "@slowvary/oracle/core";
import { badOption } from "@slowvary/problem";
import { PENALTIES, tunePenalties, type Penalties } from "@slowvary/tuning";
import { CENTRING_ADVICE } from "../precision/solve-soundly.js";
import type { Method } from "./method.js";

/** Held-out errors settle long before the objective's last digits do. */
const ROUGH = { tolerance: 1e-4, iterations: 1000 };

/** Penalties in place of budgets, with this norm on each edge's difference. */
export function sumOfNorms(norm: 1 | 2): Method<Penalties, Omit<SumOfNorms, "norm">> {
  return {
    hyperparameters: [...PENALTIES, "interceptSmooth"],
    options: ["lasso", "maxIterations"],
    check(_, { interceptSmooth = [] }) {
      if (interceptSmooth.length > 1)
        throw badOption("interceptSmooth", "one value for sum-of-norms", interceptSmooth);
    },
    search(folds, options) {
      const [interceptSmooth] = options.grid.interceptSmooth ?? [];
      const fitMany: typeof options.fitMany = (jobs) =>
        options.fitMany(
          jobs.map((job) => ({ ...job, problem: { ...job.problem, interceptSmooth } })),
        );
      return tunePenalties(folds, { ...options, fitMany });
    },
    trial: {
      fit({ problem, start }, settings) {
        const { signal } = settings;
        const maxIterations = Math.min(settings.maxIterations, ROUGH.iterations);
        const options = { start, signal, tolerance: ROUGH.tolerance, maxIterations };
        return solveSumOfNorms({ ...problem, norm }, options);
      },
    },
    async solve({ regression, offsets = [] }, chosen, settings) {
      const errorsAlone = { ...regression, ridge: 0, smooth: 0 };
      checkOffsets(errorsAlone, offsets, CENTRING_ADVICE);
      const solution = await solveSumOfNorms({ ...regression, ...chosen, norm }, settings);
      const cost = { ...costOf(errorsAlone, solution), objective: solution.objective };
      checkCancellation(cost, variationOf(regression, offsets), offsets, CENTRING_ADVICE);
      return solution;
    },
  };
}
