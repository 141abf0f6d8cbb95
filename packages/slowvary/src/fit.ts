import { Model } from "@slowvary/model";
import { hasMatrices } from "@slowvary/model/core";
import type { ModelOptions } from "@slowvary/options";
import type { SplitOptions, TableOptions } from "@slowvary/statistics";
import { assess } from "./assess/assess.js";
import { describe } from "./describe.js";
import { prepare } from "./prepare/prepare.js";
import type { Matrices, MatrixOptions } from "./prepare/read-matrices.js";
import type { TableInput } from "./prepare/read-table.js";
import { readSettings } from "./settings.js";
import { unlessFailed } from "./solve/backend-error.js";
import { solve } from "./solve/solve.js";
import { tune } from "./tune/tune.js";

export interface MatrixFitOptions
  extends ModelOptions, MatrixOptions, Pick<SplitOptions, "split" | "folds"> {}
export interface FitOptions extends ModelOptions, TableOptions, SplitOptions {}

/**
 * Fits a sparse regression at each vertex of a graph, with neighbours kept alike.
 * Rejects with an InputError for bad data or options, and a BackendError if the solver fails.
 */
export function fit(data: Matrices, options?: MatrixFitOptions): Promise<Model>;
export function fit(data: TableInput, options: FitOptions): Promise<Model>;
export async function fit(
  data: unknown,
  options: FitOptions | MatrixFitOptions = {},
): Promise<Model> {
  const settings = await readSettings(hasMatrices(data) ? "matrices" : "table", options);
  const prepared = await prepare(data, options, settings);
  const choice = await tune(prepared, settings);
  const solved = await solve(prepared, choice, settings);
  const described = describe(prepared, choice, solved, settings);
  const model = assess(described, prepared, choice, solved, settings);
  return unlessFailed(new Model(model), solved.failure);
}
