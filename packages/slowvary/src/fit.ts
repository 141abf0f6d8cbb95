import { describeFit, hasMatrices, Model, type Settings } from "@slowvary/model";
import {
  checkOptionNames,
  counted,
  defaultIntercept,
  InputError,
  scaleDataset,
  tighten,
} from "@slowvary/problem";
import type { Dataset, Intercept, Problem, ScaledData } from "@slowvary/problem";
import { TABLE_OPTIONS, type TableOptions } from "@slowvary/table";
import { resultOf } from "./backend-error.js";
import { completeHyperparameters, MODEL_OPTIONS, readModelOptions } from "./fit-options.js";
import type { FitSettings, Hyperparameters, ModelOptions } from "./fit-options.js";
import { solvers } from "./methods.js";
import {
  MATRIX_OPTIONS,
  readMatrices,
  type Matrices,
  type MatrixOptions,
} from "./read-matrices.js";
import { readTable, type TableInput } from "./read-table.js";

export interface MatrixFitOptions extends ModelOptions, MatrixOptions {}
export interface FitOptions extends ModelOptions, TableOptions {}

/**
 * Fits a sparse regression at each vertex of a graph, with neighbours kept alike.
 * Rejects with an InputError for bad data or options, and a BackendError if the solver fails.
 */
export function fit(data: Matrices, options: MatrixFitOptions): Promise<Model>;
export function fit(data: TableInput, options: FitOptions): Promise<Model>;
export async function fit(
  data: unknown,
  options: FitOptions | MatrixFitOptions = {},
): Promise<Model> {
  const matrices = hasMatrices(data);
  checkOptionNames(options, [...(matrices ? MATRIX_OPTIONS : TABLE_OPTIONS), ...MODEL_OPTIONS]);
  const settings = await readModelOptions(options);
  if (!matrices) askBeforeReading(settings, options as FitOptions);

  const started = performance.now();
  const { dataset, inputs } = matrices
    ? await readMatrices(data as Matrices, options as MatrixOptions, settings.threads)
    : await readTable(data, options as FitOptions);
  const { size, edges } = dataset.graph;
  const chosen = completeHyperparameters(settings.given, {
    single: size === 1,
    edgeless: edges.length === 0,
  });
  checkIncluded(dataset, chosen);
  const intercept = settings.intercept ?? defaultIntercept(dataset);
  const scaled = scaleDataset(dataset, settings.scale, intercept);

  const read = performance.now();
  const { method, solve, threads } = settings;
  const solving = solvers[method](problemOf(scaled, chosen), { ...solve, threads });
  return resultOf(solving, (solution) => {
    const seconds = {
      read: (read - started) / 1000,
      tune: 0,
      solve: (performance.now() - read) / 1000,
    };
    const used = settingsUsed(settings, chosen, intercept, dataset);
    return new Model(describeFit(solution, { dataset, scaled, inputs, settings: used, seconds }));
  });
}

/** An omitted hyperparameter should not come to light only after a long file has been read. */
function askBeforeReading({ given }: FitSettings, { target, by, graph }: FitOptions): void {
  if (target === undefined) return;
  const single = by === undefined;
  completeHyperparameters(given, { single, edgeless: single || graph === "none" });
}

function checkIncluded({ included }: Dataset, { local, global }: Hyperparameters): void {
  if (included.length <= Math.min(local, global)) return;
  const [name, budget] = local <= global ? ["local", local] : ["global", global];
  throw new InputError(
    `--include names ${counted(included.length, "feature")}, which count toward the budgets, but --${name} is ${budget}.`,
  );
}

function problemOf({ regression }: ScaledData, chosen: Hyperparameters): Problem {
  // A smoothed intercept is a required feature to the solvers, but is free to the user.
  const free = regression.intercept === undefined ? 0 : 1;
  return tighten({
    ...regression,
    ...chosen,
    local: chosen.local + free,
    global: chosen.global + free,
  });
}

function settingsUsed(
  settings: FitSettings,
  chosen: Hyperparameters,
  intercept: Intercept,
  dataset: Dataset,
): Settings {
  const { scale, method, seed, threads } = settings;
  const { backend, timeLimit, gap, mu } = settings.solve;
  return {
    ...chosen,
    scale,
    intercept,
    graph: dataset.graphKind,
    include: dataset.included.map((d) => dataset.features[d]),
    method,
    backend: backend.name,
    timeLimit: timeLimit === Infinity ? null : timeLimit,
    gap,
    mu,
    seed,
    threads,
  };
}
