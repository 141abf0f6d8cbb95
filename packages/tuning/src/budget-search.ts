import type { Budgets } from "@slowvary/problem";
import type { Hyperparameters } from "./hyperparameters.js";
import { mostAccurate, type Judge } from "./selection.js";
import type { Trial as AnyTrial, Trials } from "./trials.js";
import { rung, stepOf, unitOf, walk } from "./weights.js";

type Trial = AnyTrial<Hyperparameters>;

/** How freely supports may differ: `global` beyond `local`, and `changes` an edge, as shares of `local`. */
type Freedom = { readonly global: number; readonly changes: number };
const SHARED: Freedom = { global: 0, changes: 0 };
const FREEDOMS: readonly Freedom[] = [
  { global: 0.5, changes: 0.2 },
  { global: 2, changes: 0.8 },
];

/** Each size on the path is this many times the last, and the path ends this many times past its last gain. */
const GROWTH = 1.4;
const PATIENCE = 1.9;
/** Small supports are cheap, and a few outliers can hide their gains for several steps. */
const SHORTEST_PATH = 25;
/** First weights, in units of a feature's sum of squares at a vertex. */
const [FIRST_RIDGE, FIRST_SMOOTH] = [0.03, 0.3];

/** The search over whichever hyperparameters are not fixed. Each trial starts from a similar one. */
export class BudgetSearch {
  private readonly own: Trial[] = [];
  private readonly unit: number;
  private readonly features: number;
  private readonly edges: number;
  private readonly least: number;

  constructor(
    private readonly trials: Trials<Hyperparameters>,
    private readonly judge: Judge,
    private readonly fixed: Partial<Hyperparameters>,
  ) {
    const { features, intercept, required = [], graph } = trials.folds[0].training.regression;
    const free = intercept === undefined ? 0 : 1;
    this.unit = unitOf(trials.folds);
    this.features = features - free;
    this.least = required.length - free;
    this.edges = graph.edges.length;
  }

  async run(): Promise<void> {
    const shared = await this.growSharedSupport();
    await this.freeSupports(shared);
    if (this.fixed.local === undefined) await this.narrowLocal();
    await this.narrow("changes");
    await this.narrow("global");
  }

  /** One support for all vertices, ever larger, until more features stop helping. */
  private async growSharedSupport(): Promise<Trial[]> {
    const { fixed, judge } = this;
    const most = Math.min(this.features, fixed.global ?? Infinity);
    const path: Trial[] = [];
    for (let local = fixed.local ?? this.least, bestLocal = local, record = Infinity; ;) {
      const trial = await this.attempt(this.budgets(local, SHARED), path.at(-1));
      path.push(trial);
      if (trial.error < record - judge.resolution(trial.error))
        [record, bestLocal] = [trial.error, local];
      if (
        fixed.local !== undefined ||
        local >= most ||
        local >= Math.max(SHORTEST_PATH, PATIENCE * bestLocal)
      )
        return path;
      local = Math.min(most, Math.max(local + 1, Math.round(GROWTH * local)));
    }
  }

  /** Lets the supports differ, from the size that one support needs downwards, while that keeps up. */
  private async freeSupports(shared: Trial[]): Promise<void> {
    const needed = this.judge.select(shared).chosen.local;
    const start = Math.max(
      1,
      shared.findIndex(({ chosen }) => chosen.local === needed),
    );
    for (const base of shared.slice(0, start + 1).reverse()) {
      const tried = await this.tryFreedoms(base);
      const behind = tried.every((trial) => this.judge.isWorse(trial, mostAccurate(this.own)));
      if (behind && base.chosen.local < needed) return;
    }
  }

  /** Each freedom in turn, while the last did no harm. */
  private async tryFreedoms(base: Trial): Promise<Trial[]> {
    const tried = [base];
    for (const freedom of FREEDOMS) {
      const last = tried.at(-1)!;
      tried.push(await this.attempt(this.budgets(base.chosen.local, freedom), last));
      if (tried.at(-1)!.error > last.error) break;
    }
    return tried;
  }

  /** Bisects between the selected size and the next smaller one that was tried. */
  private async narrowLocal(): Promise<void> {
    for (;;) {
      const selected = this.judge.select(this.own);
      const { local } = selected.chosen;
      const below = Math.max(
        ...this.own.map(({ chosen }) => (chosen.local < local ? chosen.local : -Infinity)),
      );
      if (below === -Infinity || local - below <= Math.max(1, local / 10)) return;
      const middle = Math.ceil((local + below) / 2);
      await this.tryFreedoms(await this.attempt(this.budgets(middle, SHARED), selected));
    }
  }

  /** Halves the selected model's spare `changes` or `global` while it stays the one selected. */
  private async narrow(name: "changes" | "global"): Promise<void> {
    for (let selected = this.judge.select(this.own); this.fixed[name] === undefined;) {
      const { chosen } = selected;
      const floor = name === "global" ? chosen.local : 0;
      if (chosen[name] <= floor) return;
      const budgets = { ...chosen, [name]: floor + Math.floor((chosen[name] - floor) / 2) };
      const trial = await this.record(budgets, selected);
      if ((selected = this.judge.select(this.own)) !== trial) return;
    }
  }

  private budgets(local: number, freedom: Freedom): Budgets {
    const { fixed } = this;
    const single = this.trials.folds[0].heldOut.length === 1;
    const roomy = Math.min(this.features, local + (single ? 0 : Math.ceil(freedom.global * local)));
    // With every feature at every vertex, nothing can change.
    const changes = local < this.features ? Math.ceil(freedom.changes * local * this.edges) : 0;
    return {
      local,
      global: fixed.global ?? Math.max(roomy, this.least),
      changes: fixed.changes ?? changes,
    };
  }

  /** A trial under a similar one's weights, and again under better ones if its supports show any. */
  private async attempt(budgets: Budgets, near: Trial | undefined): Promise<Trial> {
    const { fixed, unit } = this;
    const ridge = fixed.ridge ?? near?.chosen.ridge ?? rung(stepOf(FIRST_RIDGE * unit));
    const smooth = fixed.smooth ?? near?.chosen.smooth ?? rung(stepOf(FIRST_SMOOTH * unit));
    const first = await this.record({ ...budgets, ridge, smooth }, near ?? this.trials.all.at(-1));
    const second = await this.record(await this.betterWeights(first), first);
    return mostAccurate([first, second]);
  }

  private async betterWeights({ chosen, fits, error }: Trial): Promise<Hyperparameters> {
    const least = this.judge.resolution(error) / 3;
    let best = chosen;
    for (const name of ["smooth", "ridge", "smooth"] as const) {
      if (this.fixed[name] !== undefined) continue;
      const errorAt = (weight: number): number =>
        this.trials.family.errors(fits, { ...best, [name]: weight }).reduce((a, b) => a + b);
      const weight = await walk(best[name], this.unit, least, errorAt);
      if (name === "ridge" && weight === best.ridge) break;
      best = { ...best, [name]: weight };
    }
    return best;
  }

  private async record(chosen: Hyperparameters, near: Trial | undefined): Promise<Trial> {
    const trial = await this.trials.run(chosen, near);
    if (!this.own.includes(trial)) this.own.push(trial);
    return trial;
  }
}
