import { costScale, rowScale, type FlatProgram, type MasterResult } from "@slowvary/master";
import type { Basis, Highs, Model } from "highs";
import { loadModel, packRows, statusOf, unexpectedStatus } from "./load.js";
import { guarded, hasCrashed, runtime } from "./runtime.js";

const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;
const NO_ITERATION_LIMIT = 2 ** 31 - 1;
const NO_TIME_LIMIT = 1e15;

const LP_OPTIONS = {
  // Boxed columns keep any basis dual feasible, so dual simplex wins even when only costs change.
  simplex_strategy: DUAL_SIMPLEX,
  // A presolved LP that is stopped leaves no basis to resume from.
  presolve: "off",
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
};

/** An LP inside one HiGHS module, with its basis. Call it under `guarded`. */
export class Simplex {
  private readonly model: Model;
  private readonly rowScales: number[];
  private costScale: number;

  constructor(
    readonly module: Highs,
    private readonly program: FlatProgram,
  ) {
    this.costScale = costScale(program.costs, 1);
    this.rowScales = program.rows.map(rowScale);
    this.model = loadModel(module, program, this.costScale);
    this.model.options.set(LP_OPTIONS);
  }

  /** Passes on the program's new rows, and its costs and bounds if they have changed. */
  update(changed: { costs: boolean; bounds: boolean }): void {
    const { costs, lower, upper, rows } = this.program;
    const all = { kind: "range", from: 0, to: costs.length - 1 } as const;
    if (changed.costs) {
      const scale = (this.costScale = costScale(costs, 1));
      const scaled = costs.slice();
      for (let j = 0; j < scaled.length; j++) scaled[j] *= scale;
      this.model.changeColsCost(all, scaled);
    }
    if (changed.bounds) this.model.changeColsBounds(all, lower, upper);
    if (rows.length > this.rowScales.length) {
      const added = rows.slice(this.rowScales.length);
      this.model.addRows(packRows(added, costs.length));
      for (const row of added) this.rowScales.push(rowScale(row));
    }
  }

  /** Continues from the current basis. Returns undefined if the iterations run out. */
  run(seconds: number, iterations = Infinity): MasterResult | undefined {
    const { model, module } = this;
    model.options.set("simplex_iteration_limit", Math.min(iterations, NO_ITERATION_LIMIT));
    model.options.set("time_limit", Math.min(seconds, NO_TIME_LIMIT));
    // HiGHS measures its limit against all the runs since the clocks were last zeroed.
    model.zeroAllClocks();

    const { iterationLimit } = module.constants.modelStatus;
    let code = this.runOnce();
    if (code !== iterationLimit && !statusOf(module, code)) code = this.retryCold();
    if (code === iterationLimit) return undefined;
    const status = statusOf(module, code);
    if (!status) throw unexpectedStatus(module, code);
    return status === "optimal" ? this.readOptimum() : { status };
  }

  getBasis(): Basis | undefined {
    const isValid =
      this.model.info.get("basis_validity") === this.module.constants.basisValidity.valid;
    return isValid ? this.model.getBasis() : undefined;
  }

  /** Without a basis, the next run starts cold. */
  setBasis(basis: Basis | undefined): void {
    this.model.clearSolver();
    if (basis) this.model.setBasis(basis);
  }

  dispose(): void {
    if (!hasCrashed(this.module)) guarded(this.module, () => this.model.dispose());
  }

  /** The raw call reports a failed solve as a status, where the plain one throws. */
  private runOnce(): number {
    this.model.raw.run();
    return this.model.getModelStatus();
  }

  /** Numerical trouble usually lies in the inherited basis. */
  private retryCold(): number {
    this.model.clearSolver();
    this.model.options.set("simplex_strategy", PRIMAL_SIMPLEX);
    const code = this.runOnce();
    this.model.options.set("simplex_strategy", DUAL_SIMPLEX);
    return code;
  }

  private readOptimum(): MasterResult {
    const { colValue: point, rowDual: duals } = this.model.getSolution();
    for (let i = 0; i < duals.length; i++) duals[i] *= this.rowScales[i] / this.costScale;
    return { status: "optimal", point, duals };
  }
}

/** An unfinished LP, in a form that can go to a worker. */
export interface LpJob {
  readonly program: FlatProgram;
  readonly basis?: Basis;
  /** The `Date.now()` at which to stop. */
  readonly deadline: number;
}

/** Solves an LP from a basis, in one go. */
export async function finishLp({
  program,
  basis,
  deadline,
}: LpJob): Promise<MasterResult & { basis?: Basis }> {
  const module = await runtime();
  const simplex = guarded(module, () => new Simplex(module, program));
  try {
    return guarded(module, () => {
      simplex.setBasis(basis);
      const result = simplex.run(Math.max(0, deadline - Date.now()) / 1000);
      if (!result) throw unexpectedStatus(module, module.constants.modelStatus.iterationLimit);
      return { ...result, basis: result.status === "optimal" ? simplex.getBasis() : undefined };
    });
  } finally {
    simplex.dispose();
  }
}
