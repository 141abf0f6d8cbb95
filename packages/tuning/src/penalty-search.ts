import type { Penalties } from "./hyperparameters.js";
import { mostAccurate, type Judge } from "./selection.js";
import type { Trial, Trials } from "./trials.js";
import { rung, stepOf, unitOf, walk } from "./weights.js";

/** The lasso's path ends after this many rungs without a gain, once it has gone down this many. */
const [PATIENCE, SHORTEST_PATH] = [2, 4];
const LONGEST_PATH = 12;
/** The lasso's weight is narrowed until its neighbours are within this factor. */
const CLOSE = 1.25;
/** Rungs of `smooth` and of `lasso`. The best pairs lie along a diagonal, where neither can move alone. */
const MOVES = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
  [-1, -1],
  [1, 1],
];

/** The search over the weights of sum-of-norms that are not fixed. Each trial starts from a similar one. */
export class PenaltySearch {
  /** What noise alone gives the slope of the squared error in one coefficient: the scale of `smooth`. */
  private readonly unit: number;
  /** From this weight on, the lasso leaves no feature. */
  private readonly emptying: number;
  private last: Trial<Penalties> | undefined;

  constructor(
    private readonly trials: Trials<Penalties>,
    private readonly judge: Judge,
    private readonly fixed: Partial<Penalties>,
  ) {
    const vertices = trials.folds.flatMap(({ training }) => training.regression.vertices);
    const meanSquare =
      vertices.reduce((sum, { yy }) => sum + yy, 0) /
      trials.folds.reduce((sum, fold) => sum + fold.trainingRows, 0);
    this.unit = 2 * Math.sqrt(unitOf(trials.folds) * meanSquare) || 1;
    this.emptying =
      vertices.reduce(
        (most, { xy }) => xy.reduce((m, mu) => Math.max(m, 2 * Math.abs(mu)), most),
        0,
      ) || 1;
    this.last = trials.all.at(-1);
  }

  async run(): Promise<void> {
    const first = this.fixed.smooth ?? rung(stepOf(this.unit));
    const top = await this.climb(mostAccurate(await this.lassoPath(first)));
    const smooth = await this.bestSmooth(top.chosen.smooth, top.chosen.lasso);
    const path = await this.lassoPath(smooth);
    if (this.fixed.lasso === undefined) await this.narrowLasso(path);
  }

  /** From the empty model, ever lighter until that stops helping; and last, no lasso at all. */
  private async lassoPath(smooth: number): Promise<Trial<Penalties>[]> {
    if (this.fixed.lasso !== undefined) return [await this.record(smooth, this.fixed.lasso)];
    const path: Trial<Penalties>[] = [];
    let [record, misses] = [Infinity, 0];
    for (let step = stepOf(this.emptying) + 1; path.length < LONGEST_PATH; step--) {
      const trial = await this.record(smooth, rung(step));
      path.push(trial);
      if (trial.error < record - this.judge.resolution(trial.error))
        [record, misses] = [trial.error, 0];
      else if (++misses >= PATIENCE && path.length > SHORTEST_PATH) break;
    }
    return [...path, await this.record(smooth, 0)];
  }

  private async bestSmooth(from: number, lasso: number): Promise<number> {
    if (this.fixed.smooth !== undefined) return from;
    const { error } = await this.record(from, lasso);
    const errorAt = async (smooth: number): Promise<number> =>
      (await this.record(smooth, lasso)).error;
    return walk(from, this.unit, () => this.judge.resolution(error) / 3, errorAt);
  }

  /** Moves to the best neighbouring pair of weights, while that is better. */
  private async climb(here: Trial<Penalties>): Promise<Trial<Penalties>> {
    const moved = (name: keyof Penalties, rungs: number): number =>
      this.fixed[name] ?? (here.chosen[name] && rung(stepOf(here.chosen[name]) + rungs));
    const around: Trial<Penalties>[] = [];
    for (const [a, b] of MOVES)
      around.push(
        await this.trials.run({ smooth: moved("smooth", a), lasso: moved("lasso", b) }, here),
      );
    const best = mostAccurate(around);
    const gains = best.error < here.error - this.judge.resolution(here.error) / 3;
    return gains ? this.climb(best) : here;
  }

  /** Bisects between the selected weight and its neighbours on the path. */
  private async narrowLasso(path: Trial<Penalties>[]): Promise<void> {
    for (;;) {
      const selected = (this.last = this.judge.select(path));
      const { smooth, lasso } = selected.chosen;
      const weights = path.map(({ chosen }) => chosen.lasso);
      const above = Math.min(...weights.filter((weight) => weight > lasso));
      const below = Math.max(0, ...weights.filter((weight) => weight < lasso));
      const far = [above, below].find((weight) => {
        const ratio = Math.max(weight / lasso, lasso / weight);
        return ratio > CLOSE && ratio < Infinity;
      });
      if (far === undefined || selected.used.meanFeatures === 0) return;
      path.push(await this.record(smooth, Number(Math.sqrt(far * lasso).toPrecision(2))));
    }
  }

  private async record(smooth: number, lasso: number): Promise<Trial<Penalties>> {
    return (this.last = await this.trials.run({ smooth, lasso }, this.last));
  }
}
