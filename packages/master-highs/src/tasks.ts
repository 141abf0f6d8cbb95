import { solveMilp } from "./search.js";

export const tasks = { solveMilp };
