import type { MasterModel, MasterResult, ProgramState, Row, SolveOptions } from "@slowvary/master";
import { createRunner } from "@slowvary/workers";
import { sizeOf } from "./load.js";
import { tasks } from "./tasks.js";

const runner = /* @__PURE__ */ createRunner({
  url: new URL("../dist/highs-worker.js", import.meta.url),
  spawn: () => new Worker(new URL("../dist/highs-worker.js", import.meta.url), { type: "module" }),
  tasks,
});

/** Above this size HiGHS can go too long without a look at its clock to be tried inline. */
const LARGEST_TRIAL = 20_000;

/** A MILP, solved on the calling thread while that is quick, and otherwise in a worker. */
export class Milp implements MasterModel {
  /** A master only gets harder, so after one long solve the rest skip the trial. */
  private isSlow = false;

  constructor(private readonly state: ProgramState) {}

  addRows(rows: readonly Row[]): void {
    this.state.addRows(rows);
  }

  setCosts(costs: Float64Array): void {
    this.state.setCosts(costs);
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.state.setBounds(lower, upper);
  }

  async solve({ timeLimit, signal, gap = 0, start }: SolveOptions = {}): Promise<MasterResult> {
    const trial = ({ status }: MasterResult): boolean => {
      this.isSlow = status === "time-limit";
      return !this.isSlow;
    };
    const isQuick = !this.isSlow && sizeOf(this.state) <= LARGEST_TRIAL;
    const { status, result } = await runner.run(
      "solveMilp",
      (deadline) => ({ program: this.state, deadline, gap, start }),
      { timeLimit, signal, trial: isQuick ? trial : undefined },
    );
    return status === "done" ? result : { ...result, status };
  }

  dispose(): void {
    // Each solve frees its own HiGHS model.
  }
}
