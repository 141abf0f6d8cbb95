import { solveHeuristic } from "@slowvary/heuristic";
import { defaultIntercept, momentsOfRows, type Fit, type Moments } from "@slowvary/problem";
import { Dealer } from "@slowvary/statistics";
import { createFold, HYPERPARAMETERS, paperGrid, tuneBudgets } from "@slowvary/tuning";
import type { Fold, Hyperparameters } from "@slowvary/tuning";
import { datasetOfMoments } from "../../dataset.js";
import { loadSolver } from "../solvers.js";
import { withinBudgets } from "./library.js";
import type { Method, MethodOptions, Training } from "./method.js";

const given = withinBudgets("heuristic");

/**
 * Algorithm 2, tuned on its own fits. `fit` would tune it on those of `fast`, and so hand it budgets
 * and weights that suit a stronger search.
 */
export const heuristic: Method = {
  usesBackend: true,
  async fit(data, options) {
    if (HYPERPARAMETERS.every((name) => options[name] !== undefined))
      return given.fit(data, options);
    const start = performance.now();
    const chosen = await tune(data, options);
    const tuningSeconds = (performance.now() - start) / 1000;
    return { ...(await given.fit(data, { ...options, ...chosen })), tuningSeconds };
  },
};

async function tune(data: Training, options: MethodOptions): Promise<Hyperparameters> {
  const backend = await loadSolver(options.backend);
  const rows = data.vertices.reduce((sum, { y }) => sum + y.length, 0) / data.vertices.length;
  const fixed = HYPERPARAMETERS.filter((name) => options[name] !== undefined);
  const { chosen } = await tuneBudgets(foldsOf(data, options), {
    grid: {
      ...(options.preset && paperGrid(rows)),
      ...Object.fromEntries(fixed.map((name) => [name, [options[name]]])),
    },
    prefer: options.prefer,
    refit: options.preset && "root",
    async fitMany(jobs) {
      const fits: Fit[] = [];
      for (const { problem } of jobs) fits.push(await solveHeuristic(problem, { backend }));
      return fits;
    },
  });
  return chosen;
}

/** The folds that `fit` makes of matrices, so that every method is tuned on the same ones. */
export function foldsOf({ vertices, edges }: Training, options: MethodOptions): Fold[] {
  const { split, folds, seed, scale = "global" } = options;
  const dealer = new Dealer(folds, seed);
  const dealt = vertices.map(({ y }) =>
    Array.from(y, (_, r) =>
      split === "random" ? dealer.next().fold : Math.floor(((r + 0.5) * folds) / y.length),
    ),
  );
  const features = vertices.find(({ X }) => X.length > 0)!.X[0].length;
  const momentsWhere = (keep: (fold: number | undefined) => boolean): Moments[] =>
    vertices.map(({ X, y }, t) => {
      const kept = (_: unknown, r: number): boolean => keep(dealt[t][r]);
      return momentsOfRows("vertex", { X: X.filter(kept), y: y.filter(kept) }, features);
    });
  const all = momentsWhere(() => true);
  const intercept = options.intercept ?? defaultIntercept(datasetOfMoments(all, edges));
  return (split === "forward" ? [folds - 1] : [...Array(folds).keys()]).map((held) => {
    const heldOut = momentsWhere((fold) => fold === held);
    const training = momentsWhere((fold) => fold !== held);
    const count = heldOut.reduce((sum, { rows }) => sum + rows, 0);
    const parts = { training: datasetOfMoments(training, edges), heldOut, count };
    return createFold(parts, scale, intercept);
  });
}
