import type { Edge } from "@slowvary/problem";
import { unpack, type Rows } from "../data/rows.js";
import { loadMethod } from "../methods/index.js";
import type { Fitted, MethodOptions } from "../methods/method.js";
import type { Metrics } from "../metrics.js";
import { loadSolver, startSolver } from "../solvers.js";
import { countIntegral, type Program } from "./integral.js";

export type Job =
  | { readonly task: "fit"; readonly vertices: readonly Rows[]; readonly edges: readonly Edge[] }
  | { readonly task: "integrality"; readonly programs: readonly Program[] };

export interface Request {
  /** Its name, or the path of its module. */
  readonly method: string;
  readonly options: MethodOptions;
}

export interface Outcome {
  /** What can be measured only where the work is done. */
  readonly metrics: Metrics;
  readonly fitted?: Fitted;
}

export type Reply = { readonly outcome: Outcome } | { readonly error: string };

/** What a trial's process does. */
export async function perform(job: Job, { method, options }: Request): Promise<Outcome> {
  if (job.task === "integrality")
    return { metrics: await countIntegral(job.programs, await loadSolver(options.backend)) };
  const data = { vertices: job.vertices.map(unpack), edges: job.edges };
  const loaded = await loadMethod(method);
  if (options.backend) await startSolver(options.backend);
  const start = performance.now();
  const result = await loaded.fit(data, options);
  const elapsed = (performance.now() - start) / 1000;
  if (typeof result !== "object" || result === null)
    throw new Error("The method must return { coefficients, intercepts }.");
  // Only these, since a method's result may hold what cannot pass between processes.
  const { coefficients, intercepts, status, objective, gap, cuts, tuningSeconds, chosen } = result;
  return {
    fitted: { coefficients, intercepts, status, objective, gap, cuts, tuningSeconds, chosen },
    metrics: { seconds: elapsed - (tuningSeconds ?? 0) },
  };
}
