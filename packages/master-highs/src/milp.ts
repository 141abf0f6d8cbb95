import {
  type MasterModel,
  type MasterResult,
  ProgramState,
  type SolveOptions,
} from "@slowvary/master";
import { sizeOf } from "@slowvary/master/core";
import { runner } from "./runner.js";

/** Above this size HiGHS can go too long without a look at its clock to be tried inline. */
const LARGEST_TRIAL = 20_000;

/** A MILP, solved on the calling thread while that is quick, and otherwise in a worker. */
export class Milp extends ProgramState implements MasterModel {
  /** A master only gets harder, so after one long solve the rest skip the trial. */
  #isSlow = false;

  async solve({ timeLimit, signal, gap = 0, start }: SolveOptions = {}): Promise<MasterResult> {
    const trial = ({ status }: MasterResult): boolean => {
      this.#isSlow = status === "time-limit";
      return !this.#isSlow;
    };
    const isQuick = !this.#isSlow && sizeOf(this) <= LARGEST_TRIAL;
    const { status, result } = await runner.run(
      "solveMilp",
      (deadline) => ({ program: this, deadline, gap, start }),
      { timeLimit, signal, trial: isQuick ? trial : undefined },
    );
    return status === "done" ? result : { ...result, status };
  }

  dispose(): void {
    // Each solve frees its own HiGHS model.
  }
}
