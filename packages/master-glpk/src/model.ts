import {
  ProgramState,
  type MasterModel,
  type MasterResult,
  type SolveOptions,
} from "@slowvary/master";
import { sizeOf } from "@slowvary/master/core";
import { createRunner } from "@slowvary/workers";
import { loadsHere } from "./runtime.js";
import { tasks } from "./tasks.js";

const runner = /* @__PURE__ */ createRunner({
  url: new URL("../dist/glpk-worker.js", import.meta.url),
  spawn: () => new Worker(new URL("../dist/glpk-worker.js", import.meta.url), { type: "module" }),
  tasks,
});

/** Above this size a solve rarely ends within the trial, and building it is not interruptible. */
const LARGEST_TRIAL = 20_000;

/** GLPK keeps nothing between solves, so a model is only its program. */
export class GlpkModel extends ProgramState implements MasterModel {
  /** A master only gets harder, so after one long solve the rest skip the trial. */
  #isSlow = false;

  async solve({ timeLimit, signal }: SolveOptions = {}): Promise<MasterResult> {
    const trial = ({ status }: MasterResult): boolean => {
      this.#isSlow = status === "time-limit";
      return !this.#isSlow;
    };
    const isQuick = loadsHere && !this.#isSlow && sizeOf(this) <= LARGEST_TRIAL;
    const { status, result } = await runner.run(
      "solve",
      (deadline) => ({ program: this, deadline }),
      {
        timeLimit,
        signal,
        trial: isQuick ? trial : undefined,
      },
    );
    return status === "done" ? result : { ...result, status };
  }

  dispose(): void {
    // Each solve frees its own GLPK problem.
  }
}
