import type { MasterSolver } from "../solver.js";
import { lpChecks } from "./lp.js";
import { milpChecks } from "./milp.js";
import { lazyChecks, outerChecks } from "./outer.js";
import { stoppingChecks } from "./stopping.js";

export interface ConformanceOptions {
  /** How many seeded programs each random check tries. Default 20. */
  readonly rounds?: number;
}

/** One requirement on a backend. `run` rejects, saying why, if the backend does not meet it. */
export interface ConformanceCheck {
  readonly name: string;
  run(): Promise<void>;
}

export interface ConformanceFailure {
  readonly name: string;
  readonly error: unknown;
}

/** The checks that apply to a backend, to register one by one with any test framework. */
export function conformanceChecks(
  solver: MasterSolver,
  { rounds = 20 }: ConformanceOptions = {},
): ConformanceCheck[] {
  const checks = {
    ...lpChecks,
    ...milpChecks,
    ...outerChecks,
    ...(solver.capabilities.lazyCuts && lazyChecks),
    ...stoppingChecks,
  };
  return Object.entries(checks).map(([name, check]) => ({
    name,
    run: () => check(solver, rounds),
  }));
}

/** Runs every check, and returns the failures: none for a backend that conforms. */
export async function runConformance(
  solver: MasterSolver,
  options?: ConformanceOptions,
): Promise<ConformanceFailure[]> {
  const failures: ConformanceFailure[] = [];
  for (const { name, run } of conformanceChecks(solver, options)) {
    await run().catch((error: unknown) => failures.push({ name, error }));
  }
  return failures;
}
