import { costScale, tighten, type FlatProgram, type MasterResult } from "@slowvary/master";
import type { Highs, HighsCallbackMap, Model } from "highs";
import { loadModel, statusOf, unexpectedStatus } from "./load.js";
import { guarded, hasCrashed, runtime } from "./runtime.js";

/** Everything that decides a MILP's answer, in a form that can go to a worker. */
export interface MilpJob {
  readonly program: FlatProgram;
  /** The `Date.now()` at which to stop. */
  readonly deadline: number;
  readonly gap: number;
  readonly start?: Float64Array;
}

/** HiGHS prunes within its tolerances, so its bound can pass the optimum by a few times 1e-8. */
const BOUND_TOLERANCE = 1e-7;

const MILP_OPTIONS = {
  mip_abs_gap: 0,
  mip_feasibility_tolerance: 1e-8,
  // On a small master these cost more than the whole search, and the caller has a start anyway.
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  // A master's nodes are cheap and its relaxation weak: plain branching beats looking ahead.
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

/**
 * Solves a MILP in a model of its own. HiGHS keeps no tree between solves, and starting clean makes
 * the answer the same on any thread. `report` receives each better point and bound.
 */
export async function solveMilp(
  job: MilpJob,
  report?: (partial: MasterResult) => void,
): Promise<MasterResult> {
  const module = await runtime();
  const scale = costScale(job.program.costs, 1);
  const model = guarded(module, () => loadModel(module, tighten(job.program), scale));
  try {
    return guarded(module, () => search(module, model, job, scale, report));
  } finally {
    if (!hasCrashed(module)) model.dispose();
  }
}

function search(
  module: Highs,
  model: Model,
  { program, deadline, gap, start }: MilpJob,
  scale: number,
  report?: (partial: MasterResult) => void,
): MasterResult {
  model.options.set({ ...MILP_OPTIONS, mip_rel_gap: gap });
  if (deadline < Infinity)
    model.options.set("time_limit", Math.max(0, deadline - Date.now()) / 1000);
  if (start?.length === program.costs.length) model.setSolution({ colValue: start });

  const { modelStatus } = model.run(report && progressCallbacks(module, scale, report));
  if (modelStatus === module.constants.modelStatus.unboundedOrInfeasible) {
    return settleUnboundedOrInfeasible(module, model, program);
  }
  const status = statusOf(module, modelStatus);
  if (!status) throw unexpectedStatus(module, modelStatus);
  if (status === "infeasible" || status === "unbounded") return { status };

  const hasPoint =
    model.info.get("primal_solution_status") === module.constants.solutionStatus.feasible;
  return {
    status,
    point: hasPoint ? model.getSolution().colValue : undefined,
    bound: provenBound(Number(model.info.get("mip_dual_bound")), scale),
  };
}

/** Without costs nothing is unbounded, so a second search tells the two apart. */
function settleUnboundedOrInfeasible(
  module: Highs,
  model: Model,
  { costs }: FlatProgram,
): MasterResult {
  model.changeColsCost(
    { kind: "range", from: 0, to: costs.length - 1 },
    new Float64Array(costs.length),
  );
  const { modelStatus } = model.run();
  const status = statusOf(module, modelStatus);
  if (!status) throw unexpectedStatus(module, modelStatus);
  return { status: status === "optimal" ? "unbounded" : status };
}

function provenBound(reported: number, scale: number): number {
  if (!Number.isFinite(reported)) return -Infinity;
  return (reported - BOUND_TOLERANCE * (1 + Math.abs(reported))) / scale;
}

function progressCallbacks(
  module: Highs,
  scale: number,
  report: (partial: MasterResult) => void,
): HighsCallbackMap {
  const { mipImprovingSolution, mipInterrupt } = module.constants.callbackType;
  let point: Float64Array | undefined;
  let bound = -Infinity;
  return {
    [mipImprovingSolution]({ data }) {
      point = data.mip_solution;
      report({ status: "cancelled", point, bound });
    },
    [mipInterrupt]({ data }) {
      const proven = provenBound(data.mip_dual_bound ?? -Infinity, scale);
      if (proven <= bound) return;
      bound = proven;
      report({ status: "cancelled", point, bound });
    },
  };
}
