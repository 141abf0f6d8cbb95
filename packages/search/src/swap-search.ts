import { budgetsUsed, spread, usedFeatures, type Fit, type Support } from "@slowvary/problem";
import { Descent } from "./descent.js";
import { retire, type Rules } from "./patterns.js";
import { greedyStart } from "./greedy.js";
import { proposeMoves } from "./moves.js";
import { applySteps } from "./position.js";
import type { Run } from "./run.js";

/** Rounding takes a smaller z for zero. */
const LEAST_Z = 1e-3;
/** The weight of a feature's total, which breaks ties alike at all vertices and so saves changes. */
const TIE_BREAK = 1e-6;
/** A move makes several changes, so spending prices one at the best gain over this, down to over that. */
const [FIRST_DISCOUNT, LAST_DISCOUNT] = [8, 200];
/** The factors between two prices of a change. Each price costs a descent, so they are coarse. */
const [PRICE_FALL, PRICE_RISE] = [3, 2];
/** Relative to the objective: a price that hardly counts, and one far above any gain. */
const [LEAST_PRICE, MOST_PRICE] = [1e-7, 1e6];
/** Saving starts low: the loss of the coefficient at this quantile, spread over this many changes. */
const [WEAK_QUANTILE, CHANGES_A_COEFFICIENT] = [0.25, 16];
/** Estimates rank the features to retire only roughly, so this many are refitted. */
const RETIREMENTS_TRIED = 3;
/** A small kick moves `changes` by one vertex's swap, and a large one by this many. */
const LARGE_KICK = 3;

/** The search for good supports. Whatever it finds within the budgets goes to the run. */
export class SwapSearch {
  private readonly descent: Descent;
  private readonly rules: Rules;
  /** The kicks not yet tried on the model `kicked`. */
  private kicks: (() => Promise<Fit>)[] = [];
  private kicked: Fit | undefined;
  private readonly rounded = new Set<string>();

  /** `effort` is the work after which a start or a rounding makes do with where it has got. */
  constructor(
    private readonly run: Run,
    private readonly effort = Infinity,
  ) {
    this.descent = new Descent(run);
    this.rules = { global: run.problem.global, changes: run.problem.changes, price: 0 };
  }

  /** Roughly the multiplications spent so far. */
  get work(): number {
    return this.descent.work;
  }

  /** The greedy start, then swaps: first with one support for all, then spending the changes. */
  async start(): Promise<void> {
    const greedy = await greedyStart(this.run);
    this.run.offer(greedy);
    this.descent.limit = this.work + this.effort;
    await this.spend(await this.descent.descend(greedy, { ...this.rules, changes: 0 }));
  }

  /** As `start`, but from a fit under other budgets or weights. */
  async resume({ support, coefficients }: Pick<Fit, "support" | "coefficients">): Promise<void> {
    const { features: D, vertices } = this.run.problem;
    // Where the budgets have shrunk, the largest effects stay.
    const effects = spread(support, D, coefficients).map(
      (beta, i) => beta ** 2 * vertices[Math.floor(i / D)].gram[(i % D) * (D + 1)],
    );
    const largest = effects.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
    const z = spread(support, D).map((on, i) => on * (1 + effects[i] / largest));
    const kept = this.nearestSupport(z);
    const shared = usedFeatures(kept).length === Math.min(...kept.map(({ length }) => length));
    const fit = await this.descent.evaluate(
      shared ? (await greedyStart(this.run, kept[0])).support : kept,
    );
    this.descent.limit = this.work + this.effort;
    await this.spend(await this.withinBudgets(fit));
  }

  /** Kicks the best model out of its local optimum, until no kick helps or `work` is spent. */
  async explore(work: number): Promise<void> {
    for (const limit = this.work + work; this.work < limit;) {
      if (this.kicked !== this.run.best)
        this.kicks = await this.kicksOf((this.kicked = this.run.best));
      const kick = this.kicks.shift();
      if (!kick) return;
      this.descent.limit = this.work + this.effort;
      await this.settle(await kick());
    }
  }

  /** Searches from the support nearest to a fractional z, unless that has been done. */
  async round(z: Float64Array): Promise<void> {
    const support = this.nearestSupport(z);
    const key = support.join(";");
    if (this.rounded.has(key)) return;
    this.rounded.add(key);
    await this.settle(await this.descent.evaluate(support));
  }

  /** At each vertex the largest entries, among the features with the largest totals. */
  private nearestSupport(z: Float64Array): Support {
    const { features: D, vertices, local, global, required = [] } = this.run.problem;
    const largest = (features: number[], size: (d: number) => number, count: number): number[] => {
      const optional = features.filter((d) => size(d) > LEAST_Z && !required.includes(d));
      return [...required, ...optional.sort((a, b) => size(b) - size(a))].slice(0, count);
    };
    const totals = new Float64Array(D);
    z.forEach((value, i) => (totals[i % D] += value));
    const kept = largest([...totals.keys()], (d) => totals[d], global);
    return vertices.map((_, t) =>
      largest(kept, (d) => z[t * D + d] + TIE_BREAK * totals[d], local).sort((a, b) => a - b),
    );
  }

  /** Back within the budgets, and down to a local optimum. */
  private async settle(start: Fit): Promise<void> {
    this.descent.limit = this.work + this.effort;
    await this.descent.descend(await this.withinBudgets(start), this.rules);
  }

  private async withinBudgets(start: Fit): Promise<Fit> {
    let fit = start;
    while (usedFeatures(fit.support).length > this.rules.global) {
      await this.run.pause();
      fit = await this.withoutWeakest(fit);
    }
    return this.saveChanges(fit, this.rules.changes);
  }

  /** Lowers the price of a change in stages, so that the budget goes where it buys most. */
  private async spend(start: Fit, rules = this.rules): Promise<Fit> {
    let fit = start;
    const position = await this.descent.position(fit);
    const proposed =
      rules.changes > 0 ? await this.run.through(proposeMoves(position, rules)) : null;
    const gain = -(proposed?.moves[0]?.score ?? 0);
    for (
      let price = gain / FIRST_DISCOUNT;
      price > Math.max(0, gain / LAST_DISCOUNT);
      price /= PRICE_FALL
    ) {
      fit = await this.descent.descend(fit, { ...rules, price });
      if ((await this.descent.position(fit)).changes >= rules.changes - 1) break;
    }
    return this.descent.descend(fit, rules);
  }

  /** Raises the price of a change until few enough are left. */
  private async saveChanges(start: Fit, most: number): Promise<Fit> {
    const { graph } = this.run.problem;
    let fit = start;
    for (
      let price = await this.leastPrice(fit);
      budgetsUsed(graph, fit.support).changes > most;
      price *= PRICE_RISE
    ) {
      // The estimates have failed, so fall back on what is known to be feasible.
      if (!(price > 0 && price < MOST_PRICE * Math.abs(start.objective))) return this.run.best;
      const rules = { ...this.rules, changes: most, price };
      fit = await this.descent.descend(fit, rules, ({ changes }) => changes <= most);
    }
    return fit;
  }

  /** A low guess at a change's worth: a part of the loss from dropping a weak coefficient. */
  private async leastPrice(fit: Fit): Promise<number> {
    const position = await this.descent.position(fit);
    const losses = position.optional.flatMap((d) =>
      retire(position, d, [], 0).map((step) => step.together),
    );
    losses.sort((a, b) => a - b);
    const weak = losses[Math.floor(WEAK_QUANTILE * losses.length)] ?? 0;
    return Math.max(weak / CHANGES_A_COEFFICIENT, LEAST_PRICE * Math.abs(fit.objective));
  }

  /** Each used feature's retirement from all vertices, the least harmful first. */
  private async retirements(fit: Fit): Promise<{ feature: number; support: Support }[]> {
    const position = await this.descent.position(fit);
    return position.optional
      .map((feature) => ({ feature, steps: retire(position, feature, position.used, 0) }))
      .map((way) => ({ ...way, loss: way.steps.reduce((sum, step) => sum + step.together, 0) }))
      .sort((a, b) => a.loss - b.loss)
      .map(({ feature, steps }) => ({ feature, support: applySteps(fit.support, steps) }));
  }

  private async withoutWeakest(fit: Fit): Promise<Fit> {
    const fits: Fit[] = [];
    for (const { support } of (await this.retirements(fit)).slice(0, RETIREMENTS_TRIED))
      fits.push(await this.descent.evaluate(support));
    return fits.reduce((best, other) => (other.objective < best.objective ? other : best));
  }

  /** Ways to leave a local optimum: overspend a budget, underspend one, or ban a feature. */
  private async kicksOf(fit: Fit): Promise<(() => Promise<Fit>)[]> {
    const { descent, rules } = this;
    const { graph } = this.run.problem;
    const used = budgetsUsed(graph, fit.support);
    // A swap at one vertex makes two changes on each of its edges, which number 2E/T on average.
    const swap = Math.ceil((4 * graph.edges.length) / graph.size);
    // The first is no kick: it finishes a descent that was cut short.
    const kicks = [() => Promise.resolve(fit)];
    if (used.global >= rules.global && graph.size > 1) {
      kicks.push(() => descent.descend(fit, { ...rules, global: rules.global + 1 }));
    }
    for (const amount of swap > 0 ? [swap, LARGE_KICK * swap] : []) {
      kicks.push(() => descent.descend(fit, { ...rules, changes: rules.changes + amount }));
      if (used.changes > amount - swap) {
        kicks.push(async () =>
          this.spend(await this.saveChanges(fit, Math.max(0, used.changes - amount))),
        );
      }
    }
    for (const { feature: banned, support } of await this.retirements(fit)) {
      kicks.push(async () =>
        descent.descend(await descent.evaluate(support), { ...rules, banned }),
      );
    }
    return kicks;
  }
}
