import { fitSupport, sumsOf } from "@slowvary/oracle/core";
import { budgetsUsed, type Budgets, type Fit, type Problem } from "@slowvary/problem";
import { problemOf, type Hyperparameters } from "../hyperparameters.js";
import type { Errors, Trials } from "../trials.js";

/** Effects fall off sharply if by this factor, in sums of squares. */
const CLEAR = 4;

/** A first guess at supports that differ, with the budgets that it takes on any fold. */
export interface Trimmed extends Errors, Budgets {
  fits(): readonly Fit[];
}

/** Each fold's fit with only the `local` largest effects at each vertex. It costs a solve, and no search. */
export function trim(
  { folds, fitter }: Trials<Hyperparameters>,
  chosen: Hyperparameters,
  whole: readonly Fit[],
  local: number,
): Trimmed {
  const problems = folds.map(({ training }) => problemOf(training, { ...chosen, local }));
  const fits = problems.map((problem, k) => ({
    ...whole[k],
    ...largestEffects(problem, whole[k]),
  }));
  const used = fits.map(({ support }, k) => budgetsUsed(problems[k].graph, support));
  const most = (name: keyof Budgets): number => Math.max(...used.map((budgets) => budgets[name]));
  return {
    ...fitter.errors(fits, chosen),
    local,
    global: most("global") - (problems[0].intercept === undefined ? 0 : 1),
    changes: most("changes"),
    fits: () => fits.map(({ support }, k) => fitSupport(problems[k], support)),
  };
}

/** The sizes, ascending, at which every vertex's next effect is far below the typical vertex's last. */
export function clearCuts(problem: Problem, fit: Fit): number[] {
  const ranked = rankedEffects(problem, fit);
  const effectsAt = (rank: number): number[] =>
    ranked.map((own) => own[rank]?.effect ?? 0).sort((a, b) => a - b);
  const isClear = (size: number): boolean =>
    CLEAR * effectsAt(size).at(-1)! < effectsAt(size - 1)[ranked.length >> 1];
  const sizes = [...Array(problem.local).keys()].filter((size) => size > 0 && isClear(size));
  return sizes.map((size) => size - (problem.intercept === undefined ? 0 : 1));
}

function largestEffects(problem: Problem, fit: Fit): Pick<Fit, "support" | "coefficients"> {
  const kept = rankedEffects(problem, fit).map((own) =>
    own.slice(0, problem.local).sort((a, b) => a.d - b.d),
  );
  return {
    support: kept.map((own) => own.map(({ d }) => d)),
    coefficients: Float64Array.from(kept.flat(), ({ beta }) => beta),
  };
}

/** Each vertex's coefficients: the required ones, and then by the sum of squares that they account for. */
function rankedEffects(
  problem: Problem,
  { support, coefficients }: Fit,
): { d: number; beta: number; effect: number }[][] {
  const { features: D, required = [] } = problem;
  const { squares } = sumsOf(problem);
  let at = 0;
  return support.map((selected, t) =>
    selected
      .map((d) => {
        const beta = coefficients[at++];
        return {
          d,
          beta,
          effect: required.includes(d) ? Number.MAX_VALUE : beta ** 2 * squares[t * D + d],
        };
      })
      .sort((a, b) => b.effect - a.effect),
  );
}
