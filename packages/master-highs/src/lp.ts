import {
  ProgramState,
  type MasterModel,
  type MasterResult,
  type Row,
  type SolveOptions,
} from "@slowvary/master";
import { findViolation, sizeOf } from "@slowvary/master/core";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";
import { runner } from "./runner.js";
import { guarded, hasCrashed, runtime } from "./runtime.js";
import { Simplex } from "./simplex.js";

/** Iterations times program size in one slice. Slices count work, not time, so runs repeat. */
const SLICE_WORK = 5e7;
const FEWEST_ITERATIONS = 100;
/** Slices lengthen, so that a degenerate LP cannot restart the same pivots for ever. */
const SLICE_GROWTH = 1.02;
/** A slice this slow means that the basis has filled in, and the rest goes to a worker. */
const LONGEST_SLICE_SECONDS = 0.3;

/** An LP kept inside HiGHS, so that each solve starts from the last basis. */
export class WarmLp extends ProgramState implements MasterModel {
  #simplex: Simplex | undefined;
  /** What HiGHS has not been told yet. Edits wait for a solve, which alone can reload a module. */
  #changed = { costs: false, bounds: false };
  #size: number | undefined;

  override addRows(rows: readonly Row[]): void {
    super.addRows(rows);
    this.#size = undefined;
  }

  override setCosts(costs: Float64Array): void {
    super.setCosts(costs);
    this.#changed.costs = true;
  }

  override setBounds(lower: Float64Array, upper: Float64Array): void {
    // Callers often repeat their bounds, and comparing is cheaper than copying them into WASM.
    if (isSame(lower, this.lower) && isSame(upper, this.upper)) return;
    super.setBounds(lower, upper);
    this.#changed.bounds = true;
  }

  async solve({ timeLimit = Infinity, signal }: SolveOptions = {}): Promise<MasterResult> {
    const deadline = performance.now() + timeLimit * 1000;
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    this.#size ??= sizeOf(this);
    const iterations = Math.max(FEWEST_ITERATIONS, SLICE_WORK / this.#size);

    for (let slice = 0; ; slice++) {
      if (yieldIsDue()) await yieldToEventLoop();
      if (signal?.aborted) return { status: "cancelled" };
      if (secondsLeft() <= 0) return { status: "time-limit" };
      if (this.costs.length === 0) return this.solveWithoutColumns();

      const simplex = await this.synchronise();
      const seconds = Math.max(0, Math.min(secondsLeft(), LONGEST_SLICE_SECONDS));
      const limit = Math.ceil(iterations * SLICE_GROWTH ** slice);
      const result = guarded(simplex.module, () => simplex.run(seconds, limit));
      if (result?.status === "time-limit" && seconds === LONGEST_SLICE_SECONDS) {
        return this.finishInWorker(simplex, { timeLimit: secondsLeft(), signal });
      }
      if (result) return result;
    }
  }

  dispose(): void {
    this.#simplex?.dispose();
    this.#simplex = undefined;
  }

  /** Brings HiGHS's copy up to date, or makes one: at first, and after its module has crashed. */
  private async synchronise(): Promise<Simplex> {
    const [simplex, changed] = [this.#simplex, this.#changed];
    this.#changed = { costs: false, bounds: false };
    if (simplex && !hasCrashed(simplex.module)) {
      guarded(simplex.module, () => simplex.update(changed));
      return simplex;
    }
    const module = await runtime();
    return (this.#simplex = guarded(module, () => new Simplex(module, this)));
  }

  private async finishInWorker(simplex: Simplex, limits: SolveOptions): Promise<MasterResult> {
    const { module } = simplex;
    const basis = guarded(module, () => simplex.getBasis());
    const { status, result } = await runner.run(
      "finishLp",
      (deadline) => ({ program: this, basis, deadline }),
      limits,
    );
    if (this.#simplex === simplex && !hasCrashed(module)) {
      guarded(module, () => simplex.setBasis(result?.basis));
    }
    if (status !== "done") return { status };
    return { status: result.status, point: result.point, duals: result.duals };
  }

  /** HiGHS calls such a model empty, whatever its rows demand. */
  private solveWithoutColumns(): MasterResult {
    const point = new Float64Array(0);
    if (findViolation(this, point, 0)) return { status: "infeasible" };
    return { status: "optimal", point, duals: new Float64Array(this.rows.length) };
  }
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let j = 0; j < a.length; j++) if (a[j] !== b[j]) return false;
  return true;
}
