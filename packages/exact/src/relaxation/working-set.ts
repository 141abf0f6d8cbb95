import { BackendError, openMaster, type CheckedMaster, type MasterSolver } from "@slowvary/master";
import type { Proof } from "@slowvary/search";
import { OFF, ON, type Region } from "../region.js";
import type { Atom } from "./hull.js";
import type { BudgetPrices } from "./pricing.js";

/** Relative to the objective, the steepest cost that a backend is shown. */
const STEEPEST = 1e3;
/** An extra change costs all that the z could gain, and this many objectives more. */
const EXCESS_SURCHARGE = 2;
/** A smaller z is the backend's noise. */
const LEAST_VALUE = 1e-9;

/** The LP over the budget constraints, on the few features that have ever mattered. */
export class WorkingSet {
  readonly features: number[] = [];
  private lp: { master: CheckedMaster; columns: number; s: number[] } | undefined;

  constructor(
    private readonly proof: Proof,
    private readonly backend: MasterSolver,
  ) {}

  add(features: Iterable<number>): void {
    for (const d of features) {
      if (this.features.includes(d)) continue;
      this.features.push(d);
      this.dispose();
    }
  }

  dispose(): void {
    const lp = this.lp;
    this.lp = undefined;
    lp?.master.dispose();
  }

  /** The point of a region that minimises gradient · z, and the budgets' prices there. */
  async minimise(
    gradient: Float64Array,
    region: Region,
  ): Promise<{ atom: Atom; prices: BudgetPrices }> {
    const { proof } = this;
    const { features: D, graph } = proof.problem;
    const T = graph.size;
    const { master, columns, s } = (this.lp ??= await this.open());
    const indices = Array.from({ length: T }, (_, t) => this.features.map((d) => t * D + d)).flat();

    const scale = proof.best.objective;
    const costs = new Float64Array(columns);
    const lower = new Float64Array(columns);
    const upper = new Float64Array(columns).fill(1);
    indices.forEach((i, j) => {
      if (region.state[i] === ON) lower[j] = 1;
      else if (region.state[i] === OFF) upper[j] = 0;
      else costs[j] = Math.max(-STEEPEST, gradient[i] / scale);
    });
    s.forEach((j, k) => (lower[j] = region.charged[this.features[k]]));

    // "Infeasible" is only the backend's word. Selling extra changes dearly turns it into prices.
    const excess = columns - 1;
    for (const elastic of [false, true]) {
      upper[excess] = elastic ? graph.edges.length * this.features.length : 0;
      costs[excess] = elastic ? costs.reduce((sum, cost) => sum - cost, EXCESS_SURCHARGE) : 0;
      master.setCosts(costs);
      master.setBounds(lower, upper);
      const { status, point, duals } = await proof.awaiting(
        master.solve({ ...proof.limits, duals: true }),
      );
      if (status === "time-limit" || status === "cancelled") proof.stop(proof.stopped ?? status);
      if (!point || !duals) continue;
      const price = (row: number): number => Math.max(0, -duals[row]) * scale;
      const kept = [...indices.keys()].filter((j) => point[j] > LEAST_VALUE);
      return {
        atom: {
          indices: kept.map((j) => indices[j]),
          values: kept.map((j) => Math.min(1, point[j])),
          penalty: scale * costs[excess] * point[excess],
        },
        prices: {
          local: Float64Array.from({ length: T }, (_, t) => price(t)),
          global: price(T),
          changes: price(T + 1),
        },
      };
    }
    throw new BackendError(this.backend.name, "it found no optimum of an LP that has one");
  }

  private async open(): Promise<NonNullable<WorkingSet["lp"]>> {
    const T = this.proof.problem.graph.size;
    const { variables, rows } = await this.proof.constraints(this.features.length);
    rows[T + 1].indices.push(variables);
    rows[T + 1].values.push(-1);
    const columns = Array.from({ length: variables + 1 }, () => ({ cost: 0, lower: 0, upper: 1 }));
    const master = await openMaster(this.backend, { columns, rows });
    return { master, columns: columns.length, s: rows[T].indices };
  }
}
