import type { Row } from "./program.js";
import type { FlatProgram } from "./state.js";

/**
 * The same MILP with whole bounds on its integer columns and each row passed through `tightenRow`.
 * It has the same integer points, a stronger relaxation and tamer coefficients.
 */
export function tighten(program: FlatProgram): FlatProgram & { readonly rows: Row[] } {
  const { costs, integers } = program;
  const lower = program.lower.slice();
  const upper = program.upper.slice();
  const isInteger = new Uint8Array(costs.length);
  for (const j of integers) {
    lower[j] = Math.ceil(lower[j]) + 0;
    upper[j] = Math.floor(upper[j]);
    isInteger[j] = 1;
  }
  const rows = program.rows.map((row) => tightenRow(row, lower, upper, isInteger));
  return { costs, lower, upper, integers, rows };
}

/**
 * If one step of an integer column satisfies a one-sided row whatever the others do, a smaller
 * coefficient does too. Cuts with slopes of 1e12 come out near 1, where a simplex can be trusted.
 */
function tightenRow(
  row: Row,
  lower: Float64Array,
  upper: Float64Array,
  isInteger: Uint8Array,
): Row {
  if (Number.isFinite(row.lower) === Number.isFinite(row.upper)) return row;
  const { indices, values } = row;
  const sign = Number.isFinite(row.lower) ? 1 : -1;
  const worst = (k: number): number => (sign * values[k] > 0 ? lower : upper)[indices[k]];
  const worstSum = (coefficients: readonly number[]): number =>
    coefficients.reduce((sum, value, k) => (value === 0 ? sum : sum + value * worst(k)), 0);

  const side = sign > 0 ? row.lower : row.upper;
  const shortfall = sign * (side - worstSum(values));
  if (shortfall <= 0) return { indices: [], values: [], lower: -Infinity, upper: Infinity };
  const isSteep = (value: number, k: number): boolean =>
    isInteger[indices[k]] === 1 && Math.abs(value) > shortfall;
  if (!values.some(isSteep)) return row;

  const capped = values.map((value, k) =>
    isSteep(value, k) ? Math.sign(value) * shortfall : value,
  );
  const moved = worstSum(capped) + sign * shortfall;
  return { ...row, values: capped, ...(sign > 0 ? { lower: moved } : { upper: moved }) };
}
