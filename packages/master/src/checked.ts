import { Auditor, type CheckedResult } from "./audit.js";
import { dualOf } from "./dual.js";
import { BackendError } from "./error.js";
import type { Program, Row } from "./program.js";
import type { MasterModel, MasterResult, MasterSolver, SolveOptions } from "./solver.js";
import { ProgramState } from "./state.js";

export interface CheckedOptions extends SolveOptions {
  /** Whether an optimal LP must come with its row duals, on any backend. Default false. */
  readonly duals?: boolean;
}

/** A model whose every answer has been checked. A backend's fault is a `BackendError`. */
export interface CheckedMaster extends MasterModel {
  solve(options?: CheckedOptions): Promise<CheckedResult>;
}

/** Opens a program on a backend. Algorithms use this, never `solver.createModel`. */
export async function openMaster(solver: MasterSolver, program: Program): Promise<CheckedMaster> {
  const state = new ProgramState(program);
  try {
    return new Checked(solver, await solver.createModel(program), state);
  } catch (error) {
    throw blame(solver, error);
  }
}

class Checked implements CheckedMaster {
  private readonly auditor: Auditor;
  private disposed = false;

  constructor(
    private readonly solver: MasterSolver,
    private readonly model: MasterModel,
    private readonly state: ProgramState,
  ) {
    this.auditor = new Auditor(solver, state);
  }

  addRows(rows: readonly Row[]): void {
    this.state.addRows(rows);
    this.edit(() => this.model.addRows(rows));
  }

  setCosts(costs: Float64Array): void {
    this.state.setCosts(costs);
    this.edit(() => this.model.setCosts(costs));
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.state.setBounds(lower, upper);
    this.edit(() => this.model.setBounds(lower, upper));
  }

  async solve(options: CheckedOptions = {}): Promise<CheckedResult> {
    this.validate(options);
    const began = performance.now();
    const answer = await this.ask(options);
    const result = this.auditor.result(answer, options.start);

    if (!options.duals || result.status !== "optimal") return result;
    if (this.solver.capabilities.duals) {
      return { ...result, duals: this.auditor.duals(answer.duals) };
    }
    const timeLimit = (options.timeLimit ?? Infinity) - (performance.now() - began) / 1000;
    return { ...result, ...(await this.solveDual({ timeLimit, signal: options.signal })) };
  }

  dispose(): void {
    if (this.disposed) return;
    try {
      this.edit(() => this.model.dispose());
    } finally {
      this.disposed = true;
    }
  }

  private validate({ duals, lazyCuts, timeLimit }: CheckedOptions): void {
    this.requireOpen();
    const isMilp = this.state.integers.length > 0;
    if (duals && isMilp) throw new TypeError("A program with integer columns has no duals.");
    if (lazyCuts && !this.solver.capabilities.lazyCuts) {
      throw new TypeError(`The ${this.solver.name} backend does not declare lazyCuts.`);
    }
    if (Number.isNaN(timeLimit)) throw new RangeError("The time limit is NaN.");
  }

  private async ask(options: SolveOptions): Promise<MasterResult> {
    const { timeLimit, signal, start, lazyCuts } = options;
    // Kept apart, because a backend may swallow or wrap what its callback throws.
    let interruption: { error: unknown } | undefined;
    const checkedCuts: SolveOptions["lazyCuts"] =
      lazyCuts &&
      ((offered, claimed) => {
        try {
          const { point, bound } = this.auditor.candidate(offered, claimed);
          const cuts = lazyCuts(point, bound);
          this.state.addRows(cuts);
          return cuts;
        } catch (error) {
          interruption ??= { error };
          throw error;
        }
      });

    try {
      const answer = await this.model.solve({
        timeLimit:
          timeLimit === undefined || timeLimit === Infinity ? undefined : Math.max(0, timeLimit),
        // A backend that reports no bound proves something only by finishing its search.
        gap: this.solver.capabilities.milpBound ? options.gap : 0,
        signal,
        start,
        lazyCuts: checkedCuts,
      });
      if (!interruption) return answer;
    } catch (error) {
      if (!interruption) throw blame(this.solver, error);
    }
    throw interruption.error;
  }

  private async solveDual(limits: SolveOptions): Promise<Pick<MasterResult, "status" | "duals">> {
    const dual = dualOf(this.state);
    const master = await openMaster(this.solver, dual);
    try {
      const { status, point } = await master.solve(limits);
      if (status === "time-limit" || status === "cancelled") return { status };
      if (!point) return this.auditor.reject(`it called an LP optimal and its dual ${status}`);
      return { status, duals: dual.rowDuals(point) };
    } finally {
      master.dispose();
    }
  }

  private edit(change: () => void): void {
    this.requireOpen();
    try {
      change();
    } catch (error) {
      throw blame(this.solver, error);
    }
  }

  private requireOpen(): void {
    if (this.disposed) throw new TypeError("The model has been disposed.");
  }
}

function blame(solver: MasterSolver, error: unknown): BackendError {
  return error instanceof BackendError ? error : new BackendError(solver.name, error);
}
