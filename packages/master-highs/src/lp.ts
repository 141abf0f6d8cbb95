import {
  costScale,
  findViolation,
  ProgramState,
  rowScale,
  type MasterModel,
  type MasterResult,
  type Row,
  type SolveOptions,
} from "@slowvary/master";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";
import type { Highs, Model } from "highs";
import { loadModel, packRows, sizeOf, statusOf, unexpectedStatus } from "./load.js";
import { guarded, hasCrashed, runtime } from "./runtime.js";

const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;

const LP_OPTIONS = {
  // Boxed columns keep any basis dual feasible, so dual simplex wins even when only costs change.
  simplex_strategy: DUAL_SIMPLEX,
  // A presolved LP that is stopped leaves no basis to resume from.
  presolve: "off",
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
};

/** Iterations times program size in one slice. Slices count work, not time, so runs repeat. */
const SLICE_WORK = 1e8;
const SHORTEST_SLICE = 100;
/** Slices lengthen, so that a degenerate LP cannot restart the same pivots for ever. */
const SLICE_GROWTH = 1.02;
const NO_TIME_LIMIT = 1e15;

/** An LP kept inside HiGHS, so that each solve starts from the last basis. */
export class WarmLp implements MasterModel {
  private loaded: { module: Highs; model: Model } | undefined;
  private readonly rowScales: number[] = [];
  private costScale = 1;
  private size = 0;
  /** What HiGHS has not been told yet. Edits wait for a solve, which alone can reload a module. */
  private stale = { costs: false, bounds: false };
  private readonly settings = new Map<string, number>();

  constructor(private readonly state: ProgramState) {}

  addRows(rows: readonly Row[]): void {
    this.state.addRows(rows);
  }

  setCosts(costs: Float64Array): void {
    this.state.setCosts(costs);
    this.stale.costs = true;
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    // Callers often repeat their bounds, and comparing is cheaper than copying them into WASM.
    if (isSame(lower, this.state.lower) && isSame(upper, this.state.upper)) return;
    this.state.setBounds(lower, upper);
    this.stale.bounds = true;
  }

  async solve({ timeLimit = Infinity, signal }: SolveOptions = {}): Promise<MasterResult> {
    const deadline = performance.now() + timeLimit * 1000;
    for (let slice = 0; ; slice++) {
      if (yieldIsDue()) await yieldToEventLoop();
      const module =
        this.loaded && !hasCrashed(this.loaded.module) ? this.loaded.module : await runtime();
      if (signal?.aborted) return { status: "cancelled" };
      const seconds = (deadline - performance.now()) / 1000;
      if (seconds <= 0) return { status: "time-limit" };
      if (this.state.costs.length === 0) return this.solveWithoutColumns();

      const result = guarded(module, () => this.runSlice(module, slice, seconds));
      if (result) return result;
    }
  }

  dispose(): void {
    const { loaded } = this;
    this.loaded = undefined;
    if (loaded && !hasCrashed(loaded.module)) guarded(loaded.module, () => loaded.model.dispose());
  }

  /** Returns undefined if the slice ended before the solve did. */
  private runSlice(module: Highs, slice: number, seconds: number): MasterResult | undefined {
    const model =
      this.loaded?.module === module ? this.update(this.loaded.model) : this.load(module);
    const iterations = Math.max(SHORTEST_SLICE, SLICE_WORK / this.size) * SLICE_GROWTH ** slice;
    this.set(model, "simplex_iteration_limit", Math.min(2 ** 31 - 1, Math.ceil(iterations)));
    this.set(model, "time_limit", Math.min(seconds, NO_TIME_LIMIT));
    // HiGHS measures its limit against all the runs since the clocks were last zeroed.
    model.zeroAllClocks();

    const isAnswer = (code: number): boolean =>
      code === module.constants.modelStatus.iterationLimit || statusOf(module, code) !== undefined;
    let code = run(model);
    if (!isAnswer(code)) code = this.retryCold(model);
    if (!isAnswer(code)) throw unexpectedStatus(module, code);

    const status = statusOf(module, code);
    return status === "optimal" ? this.readOptimum(model) : status && { status };
  }

  /** Numerical trouble usually lies in the inherited basis. */
  private retryCold(model: Model): number {
    model.clearSolver();
    model.options.set("simplex_strategy", PRIMAL_SIMPLEX);
    const code = run(model);
    model.options.set("simplex_strategy", DUAL_SIMPLEX);
    return code;
  }

  private load(module: Highs): Model {
    this.costScale = costScale(this.state.costs, 1);
    const model = loadModel(module, this.state, this.costScale);
    this.loaded = { module, model };
    this.settings.clear();
    this.stale = { costs: false, bounds: false };
    this.noteNewRows();
    model.options.set(LP_OPTIONS);
    return model;
  }

  private update(model: Model): Model {
    const { costs, lower, upper, rows } = this.state;
    const all = { kind: "range", from: 0, to: costs.length - 1 } as const;
    if (this.stale.costs) {
      const scale = (this.costScale = costScale(costs, 1));
      model.changeColsCost(
        all,
        costs.map((cost) => cost * scale),
      );
    }
    if (this.stale.bounds) model.changeColsBounds(all, lower, upper);
    if (rows.length > this.rowScales.length) {
      model.addRows(packRows(rows.slice(this.rowScales.length), costs.length));
      this.noteNewRows();
    }
    this.stale = { costs: false, bounds: false };
    return model;
  }

  private noteNewRows(): void {
    const { rows } = this.state;
    for (let i = this.rowScales.length; i < rows.length; i++)
      this.rowScales.push(rowScale(rows[i]));
    this.size = sizeOf(this.state);
  }

  /** Skips a call into WASM when the option has this value already. */
  private set(model: Model, option: string, value: number): void {
    if (this.settings.get(option) === value) return;
    model.options.set(option, value);
    this.settings.set(option, value);
  }

  private readOptimum(model: Model): MasterResult {
    const { colValue: point, rowDual: duals } = model.getSolution();
    for (let i = 0; i < duals.length; i++) duals[i] *= this.rowScales[i] / this.costScale;
    return { status: "optimal", point, duals };
  }

  /** HiGHS calls such a model empty, whatever its rows demand. */
  private solveWithoutColumns(): MasterResult {
    const point = new Float64Array(0);
    if (findViolation(this.state, point, 0)) return { status: "infeasible" };
    return { status: "optimal", point, duals: new Float64Array(this.state.rows.length) };
  }
}

/** The raw call reports a failed solve as a status, where the plain one throws. */
function run(model: Model): number {
  model.raw.run();
  return model.getModelStatus();
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let j = 0; j < a.length; j++) if (a[j] !== b[j]) return false;
  return true;
}
