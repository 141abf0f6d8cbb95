import { Model } from "@slowvary/model";
import { hasMatrices } from "@slowvary/model/core";
import type { ModelOptions } from "@slowvary/options";
import type { SqlOptions } from "@slowvary/sql";
import type { SplitOptions, TableOptions } from "@slowvary/statistics";
import { assess } from "./assess/assess.js";
import { describe } from "./describe.js";
import { prepare } from "./prepare/prepare.js";
import type { Matrices, MatrixOptions } from "./prepare/read-matrices.js";
import type { TableInput } from "./prepare/read-table.js";
import { TableReader } from "./prepare/table-reader.js";
import { readSettings } from "./settings.js";
import { unlessFailed } from "./solve/backend-error.js";
import { solve } from "./solve/solve.js";
import { tune } from "./tune/tune.js";

export interface MatrixFitOptions
  extends ModelOptions, MatrixOptions, Pick<SplitOptions, "split" | "folds"> {}
export interface FitOptions extends ModelOptions, TableOptions, SplitOptions, SqlOptions {}

/**
 * Fits a sparse regression at each vertex of a graph, with neighbours kept alike.
 * Rejects with an InputError for bad data or options, and a BackendError if the solver fails.
 */
export function fit(data: Matrices, options?: MatrixFitOptions): Promise<Model>;
export function fit(data: TableInput | null, options: FitOptions): Promise<Model>;
export async function fit(
  data: unknown,
  options: FitOptions | MatrixFitOptions = {},
): Promise<Model> {
  const settings = await readSettings(hasMatrices(data) ? "matrices" : "table", options);
  const prepared = await TableReader.use(data, options as FitOptions, (reader) =>
    prepare(data, reader, options, settings),
  );
  const choice = await tune(prepared, settings);
  const solved = await solve(prepared, choice, settings);
  const described = describe(prepared, choice, solved, settings);
  const model = assess(described, prepared, choice, solved, settings);
  return unlessFailed(new Model(model), solved.failure);
}
