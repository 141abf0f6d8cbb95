import type { CheckedResult } from "../audit.js";
import { dualBound } from "../bound.js";
import { openMaster, type CheckedMaster } from "../checked.js";
import type { Column, Program, Row } from "../program.js";
import type { MasterSolver, MasterStatus } from "../solver.js";
import { ProgramState } from "../state.js";

/** Checks by name. Each throws if the backend fails it. */
export type Checks = Record<string, (solver: MasterSolver, rounds: number) => Promise<void>>;

export function continuous(cost: number, lower = 0, upper = Infinity): Column {
  return { cost, lower, upper };
}

export function integer(cost: number, lower = 0, upper = 1): Column {
  return { cost, lower, upper, integer: true };
}

/** lower ≤ dense · x ≤ upper. */
export function between(lower: number, dense: readonly number[], upper: number): Row {
  const indices = [...dense.keys()].filter((j) => dense[j] !== 0);
  return { indices, values: indices.map((j) => dense[j]), lower, upper };
}

export function atMost(dense: readonly number[], upper: number): Row {
  return between(-Infinity, dense, upper);
}

export function atLeast(dense: readonly number[], lower: number): Row {
  return between(lower, dense, Infinity);
}

/** Uniform numbers in [0, 1), the same for the same seed. */
export function seeded(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491);
  return () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export async function withMaster(
  solver: MasterSolver,
  program: Program,
  use: (master: CheckedMaster) => Promise<void>,
): Promise<void> {
  const master = await openMaster(solver, program);
  try {
    await use(master);
  } finally {
    master.dispose();
  }
}

/** Runs a random check once a seed, and names the seed that fails. */
export async function forSeeds(
  rounds: number,
  check: (random: () => number) => Promise<void>,
): Promise<void> {
  for (let seed = 1; seed <= rounds; seed++) {
    try {
      await check(seeded(seed));
    } catch (cause) {
      throw new Error(`Seed ${seed}: ${(cause as Error).message}`, { cause });
    }
  }
}

export function ensure(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

export function ensureStatus({ status }: CheckedResult, expected: MasterStatus): void {
  ensure(status === expected, `Expected the status "${expected}", got "${status}".`);
}

export function ensureClose(actual: number | undefined, expected: number, what: string): void {
  const error = Math.abs((actual ?? NaN) - expected);
  ensure(error <= 1e-6 * (1 + Math.abs(expected)), `Expected ${what} ${expected}, got ${actual}.`);
}

export function ensureValidBound(bound: number, optimum: number): void {
  const isValid = bound <= optimum + 1e-8 * (1 + Math.abs(optimum));
  ensure(isValid, `The bound ${bound} is above the optimum ${optimum}.`);
}

/** The solve found the optimum and proved it. */
export function ensureOptimum(result: CheckedResult, optimum: number): void {
  ensureStatus(result, "optimal");
  ensureClose(result.objective, optimum, "the objective");
  ensureValidBound(result.bound, optimum);
  const isTight = result.bound >= optimum - 5e-5 * (1 + Math.abs(optimum));
  ensure(isTight, `The bound ${result.bound} does not prove the optimum ${optimum}.`);
}

/** By weak duality, duals that prove the point's cost show both to be optimal. */
export function ensureDualsProve(program: Program, result: CheckedResult): void {
  ensureStatus(result, "optimal");
  const proven = dualBound(new ProgramState(program), result.duals!, result.point);
  ensureClose(proven, result.objective!, "the duals to prove");
}

/** Solves a program once, and compares with its known optimum or status. */
export function solvesTo(
  solver: MasterSolver,
  program: Program,
  expected: number | MasterStatus,
): Promise<void> {
  return withMaster(solver, program, async (master) => {
    const isLp = !program.columns.some((column) => column.integer);
    const result = await master.solve({ duals: isLp });
    if (typeof expected === "string") return ensureStatus(result, expected);
    ensureOptimum(result, expected);
    if (isLp) ensureDualsProve(program, result);
  });
}
