import type { FlatProgram, MasterResult } from "@slowvary/master";
import { solveLp } from "./lp.js";
import { solveMilp } from "./milp.js";
import { withGlpk } from "./runtime.js";

export const tasks = {
  solve({ program, deadline }: { program: FlatProgram; deadline: number }): Promise<MasterResult> {
    const solve = program.integers.length > 0 ? solveMilp : solveLp;
    return withGlpk((module) => solve({ module, deadline }, program));
  },
};
