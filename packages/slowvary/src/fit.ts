import { Model, type Settings } from "@slowvary/model";
import { describeFit, hasMatrices } from "@slowvary/model/core";
import { checkOptionNames, defaultIntercept, scaleDataset } from "@slowvary/problem";
import type { Dataset, Intercept, ScaledData, Solution } from "@slowvary/problem";
import { readSplitOptions, SPLIT_OPTIONS, TABLE_OPTIONS } from "@slowvary/statistics";
import type { SplitOptions, TableOptions } from "@slowvary/statistics";
import { chosenOf, problemOf, refitRidge } from "@slowvary/tuning";
import { resultOf } from "./backend-error.js";
import { choose, type Choice } from "./choose.js";
import { MODEL_OPTIONS, readModelOptions, scalingOf } from "./fit-options.js";
import type { FitSettings, ModelOptions } from "./fit-options.js";
import { settle } from "./grid.js";
import { History } from "./history.js";
import { estimate, solve } from "./methods.js";
import {
  MATRIX_OPTIONS,
  readMatrices,
  type Matrices,
  type MatrixOptions,
} from "./read-matrices.js";
import { readTable, type TableInput } from "./read-table.js";
import type { Reading } from "./reading.js";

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
  const dataOptions = hasMatrices(data)
    ? [...MATRIX_OPTIONS, "split", "folds"]
    : [...TABLE_OPTIONS, ...SPLIT_OPTIONS];
  checkOptionNames(options, [...dataOptions, ...MODEL_OPTIONS]);
  const settings = await readModelOptions(options);
  const lap = stopwatch();

  const reading = await read(data, options, settings);
  const { inputs } = reading;
  const dataset = {
    ...reading.dataset,
    warnings: [...reading.dataset.warnings, ...settings.warnings],
  };
  const intercept = settings.intercept ?? defaultIntercept(dataset);
  const scaling = scalingOf(settings, intercept);
  const scaled = scaleDataset(dataset, scaling.scale, scaling.intercept);
  const readSeconds = lap();

  const { chosen, validation, fit: tuned } = await choose(reading, settings, scaling);
  const tuneSeconds = validation ? lap() : 0;

  const history = new History(settings.solve.onProgress);
  const { onProgress } = history;
  const solving = solve(scaled, chosen, { ...settings, ...settings.solve, onProgress, tuned });
  return resultOf(solving, (solution) => {
    const seconds = { read: readSeconds, tune: tuneSeconds, solve: lap() };
    return new Model(
      describeFit(refitted(scaled, chosen, settings, solution), {
        ...{ dataset, scaled, inputs, validation, seconds },
        settings: settingsUsed(settings, chosen, intercept, dataset),
        history: history.endingWith(solution, seconds.solve),
      }),
    );
  });
}

/** A function that gives the seconds since its last call. */
function stopwatch(): () => number {
  let last = performance.now();
  return () => (-last + (last = performance.now())) / 1000;
}

function read(
  data: unknown,
  options: FitOptions | MatrixFitOptions,
  settings: FitSettings,
): Promise<Reading> {
  const parts = readSplitOptions(options, settings.seed);
  if (hasMatrices(data))
    return readMatrices(data as Matrices, options as MatrixOptions, settings.threads, parts);
  // A table is read once, so whether to divide it must be decided before its graph is known.
  const { by, graph } = options as FitOptions;
  const shape = { single: by === undefined, edgeless: by === undefined || graph === "none" };
  return readTable(
    data,
    options as FitOptions,
    settle(settings.grid, settings.method, shape).open.length > 0 ? parts : undefined,
  );
}

function refitOf(chosen: Choice["chosen"], { refit }: FitSettings): number | null {
  return "lasso" in chosen ? null : (refitRidge(refit, chosen.ridge) ?? null);
}

/** The objective and the bound stay those of the problem that chose the support. */
function refitted(
  scaled: ScaledData,
  chosen: Choice["chosen"],
  settings: FitSettings,
  solution: Solution,
): Solution {
  const ridge = refitOf(chosen, settings);
  if (ridge === null || "lasso" in chosen) return solution;
  const { coefficients } = estimate(
    settings.method,
    problemOf(scaled, { ...chosen, ridge }),
    solution,
  );
  return { ...solution, coefficients };
}

function settingsUsed(
  settings: FitSettings,
  chosen: Choice["chosen"],
  intercept: Intercept,
  dataset: Dataset,
): Settings {
  const { scale, method, seed, threads } = settings;
  const { backend, timeLimit, gap, mu } = settings.solve;
  return {
    ...chosenOf(chosen),
    refit: refitOf(chosen, settings),
    scale,
    intercept,
    graph: dataset.graphKind,
    include: dataset.included.map((d) => dataset.features[d]),
    method,
    backend: backend.name,
    timeLimit: timeLimit === Infinity ? null : timeLimit,
    gap,
    mu,
    ...("lasso" in chosen && { maxIterations: settings.maxIterations }),
    seed,
    threads,
  };
}
