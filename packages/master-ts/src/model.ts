import {
  ProgramState,
  type MasterModel,
  type MasterResult,
  type Row,
  type SolveOptions,
} from "@slowvary/master";
import { bindingRows, solveLp } from "./lp.js";
import { Search, type SearchOptions } from "./search.js";
import { runSteps, type Steps } from "./steps.js";

/** A program solved on the calling thread, in steps short enough to stop between. */
export class TsModel extends ProgramState implements MasterModel {
  /** The rows that bound in the last LP. */
  private likely: readonly number[] = [];

  async solve(options: SolveOptions = {}): Promise<MasterResult> {
    const { timeLimit, signal, gap = 0, start, lazyCuts } = options;
    if (this.integers.length === 0 && !lazyCuts) {
      const ending = await runSteps(this.solveAsLp(), timeLimit, signal);
      return ending.status === "done" ? ending.result : ending;
    }

    const separate =
      lazyCuts &&
      ((point: Float64Array, bound: number): readonly Row[] => {
        const cuts = lazyCuts(point, bound);
        this.addRows(cuts);
        return cuts;
      });
    const progress = { search: new Search(this, { gap, start, separate }) };
    const ending = await runSteps(
      this.solveAsMilp(progress, { gap, start, separate }),
      timeLimit,
      signal,
    );
    const status = ending.status === "done" ? ending.result : ending.status;
    if (status === "infeasible" || status === "unbounded") return { status };
    return { status, point: progress.search.best, bound: progress.search.bound };
  }

  dispose(): void {
    // The garbage collector frees everything.
  }

  private *solveAsLp(): Steps<MasterResult> {
    const lp = yield* solveLp(this, this.likely);
    if (lp.status === "unproven") {
      throw new Error("javascript-lp-solver gave no answer to an LP that could be verified");
    }
    if (lp.status !== "optimal") return { status: lp.status };
    this.likely = bindingRows(lp.duals);
    return lp;
  }

  private *solveAsMilp(
    progress: { search: Search },
    options: SearchOptions,
  ): Steps<MasterResult["status"]> {
    for (;;) {
      const status = yield* progress.search.run();
      if (status !== "unbounded") return status;

      // An unbounded relaxation leaves open whether there is an integer point at all.
      const rowCount = this.rows.length;
      const costless = { ...this, costs: new Float64Array(this.costs.length) };
      const { separate } = options;
      const probe = new Search(costless, {
        gap: 0,
        separate: separate && ((point) => separate(point, -Infinity)),
      });
      if ((yield* probe.run()) === "infeasible") return "infeasible";
      if (this.rows.length === rowCount) return "unbounded";
      // The lazy cuts that the probe drew may have bounded it.
      progress.search = new Search(this, options);
    }
  }
}
