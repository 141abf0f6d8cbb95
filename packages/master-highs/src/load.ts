import { rowScale, type FlatProgram, type MasterStatus, type Row } from "@slowvary/master";
import type { Highs, Model, RowData } from "highs";

const COMMON_OPTIONS = {
  output_flag: false,
  // The least that HiGHS allows. It drops smaller coefficients.
  small_matrix_value: 1e-12,
};

/** Rows in HiGHS's compressed form, each multiplied by its `rowScale`. */
export function packRows(rows: readonly Row[], numCols: number): Omit<RowData, "count"> {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.indices.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  const lower = new Float64Array(rows.length);
  const upper = new Float64Array(rows.length);
  rows.forEach((row, i) => {
    const scale = rowScale(row);
    indices.set(row.indices, starts[i]);
    for (let k = 0; k < row.values.length; k++) values[starts[i] + k] = row.values[k] * scale;
    lower[i] = row.lower * scale;
    upper[i] = row.upper * scale;
  });
  const matrix = { format: "csr" as const, numRows: rows.length, numCols, starts, indices, values };
  return { lower, upper, matrix };
}

/** A new HiGHS model of the program, with its costs multiplied by `scale`. Dispose of it. */
export function loadModel(module: Highs, program: FlatProgram, scale: number): Model {
  const numCols = program.costs.length;
  const { lower, upper, matrix } = packRows(program.rows, numCols);
  const integrality = new Int32Array(numCols);
  for (const j of program.integers) integrality[j] = module.constants.variableType.integer;

  const model = module.createModel();
  try {
    model.options.set(COMMON_OPTIONS);
    model.passModel({
      numCols,
      numRows: program.rows.length,
      colCost: program.costs.map((cost) => cost * scale),
      colLower: program.lower,
      colUpper: program.upper,
      rowLower: lower,
      rowUpper: upper,
      matrix,
      ...(program.integers.length > 0 && { integrality }),
    });
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}

/** Our status for one of HiGHS's, if it is an answer. */
export function statusOf(module: Highs, code: number): MasterStatus | undefined {
  const { optimal, infeasible, unbounded, timeLimit } = module.constants.modelStatus;
  if (code === optimal) return "optimal";
  if (code === infeasible) return "infeasible";
  if (code === unbounded) return "unbounded";
  return code === timeLimit ? "time-limit" : undefined;
}

export function unexpectedStatus(module: Highs, code: number): Error {
  const [name] = Object.entries(module.constants.modelStatus).find(([, c]) => c === code) ?? [code];
  return new Error(`HiGHS ended with the status "${name}"`);
}
