import type { MasterSolver } from "slowvary";
import type { Backend } from "../check/options.js";

export async function loadSolver(backend: Backend = "highs"): Promise<MasterSolver> {
  if (backend === "glpk") return (await import("@slowvary/master-glpk")).glpk;
  if (backend === "ts") return (await import("@slowvary/master-ts")).ts;
  return (await import("@slowvary/master-highs")).highs;
}
