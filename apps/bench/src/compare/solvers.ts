import { openMaster, type MasterSolver } from "@slowvary/master";
import type { Backend } from "../check/options.js";

export async function loadSolver(backend: Backend = "highs"): Promise<MasterSolver> {
  if (backend === "glpk") return (await import("@slowvary/master-glpk")).glpk;
  if (backend === "ts") return (await import("@slowvary/master-ts")).ts;
  return (await import("@slowvary/master-highs")).highs;
}

/** Solves a program of one variable, so that the backend's start counts in no method's time. */
export async function startSolver(backend: Backend): Promise<void> {
  const master = await openMaster(await loadSolver(backend), {
    columns: [{ cost: -1, lower: 0, upper: 1 }],
    rows: [],
  });
  await master.solve().finally(() => master.dispose());
}
