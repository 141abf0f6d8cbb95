import { solveMilp } from "./search.js";
import { finishLp } from "./simplex.js";

export const tasks = { finishLp, solveMilp };
