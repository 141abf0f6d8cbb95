import type { FlatProgram } from "./state.js";

/** Σⱼ costⱼ · xⱼ. */
export function objectiveAt({ costs }: FlatProgram, point: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < costs.length; j++) sum += costs[j] * point[j];
  return sum;
}

/**
 * Says how a point breaks the program, or returns undefined if it is feasible. A row's tolerance is
 * relative to its largest coefficient plus the size of its terms, so rescaling it changes nothing.
 */
export function findViolation(
  { lower, upper, integers, rows }: FlatProgram,
  point: Float64Array,
  tolerance: number,
): string | undefined {
  if (point.length !== lower.length) {
    return `it has ${point.length} values for ${lower.length} columns`;
  }
  for (let j = 0; j < point.length; j++) {
    const x = point[j];
    if (!Number.isFinite(x)) return `column ${j} is ${x}`;
    const slack = tolerance * (1 + Math.abs(x));
    if (x < lower[j] - slack || x > upper[j] + slack) {
      return `column ${j} is ${x}, outside [${lower[j]}, ${upper[j]}]`;
    }
  }
  for (const j of integers) {
    if (Math.abs(point[j] - Math.round(point[j])) > tolerance) {
      return `integer column ${j} is ${point[j]}`;
    }
  }
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const { indices, values } = row;
    let sum = 0;
    for (let k = 0; k < indices.length; k++) sum += values[k] * point[indices[k]];
    if (sum >= row.lower && sum <= row.upper) continue;

    let largest = 0;
    let size = 0;
    for (let k = 0; k < indices.length; k++) {
      largest = Math.max(largest, Math.abs(values[k]));
      size += Math.abs(values[k] * point[indices[k]]);
    }
    if (Math.max(row.lower - sum, sum - row.upper) > tolerance * (largest + size)) {
      return `row ${i} is ${sum}, outside [${row.lower}, ${row.upper}]`;
    }
  }
  return undefined;
}

/** A copy of a nearly feasible point, inside its bounds and with whole integer columns. */
export function snap({ lower, upper, integers }: FlatProgram, point: Float64Array): Float64Array {
  const snapped = new Float64Array(point.length);
  // Adding 0 turns −0 into 0.
  for (let j = 0; j < point.length; j++) {
    snapped[j] = Math.min(upper[j], Math.max(lower[j], point[j])) + 0;
  }
  for (const j of integers) snapped[j] = Math.round(snapped[j]) + 0;
  return snapped;
}

/** The LP that is left when the integer columns take the whole numbers nearest to a point. */
export function fixIntegers(program: FlatProgram, point: Float64Array): FlatProgram {
  const lower = program.lower.slice();
  const upper = program.upper.slice();
  for (const j of program.integers) lower[j] = upper[j] = Math.round(point[j]);
  return { costs: program.costs, lower, upper, integers: [], rows: program.rows };
}
