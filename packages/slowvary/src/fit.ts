import { describeFit, hasMatrices, Model, type Settings } from "@slowvary/model";
import { fitSupport } from "@slowvary/oracle/core";
import { checkOptionNames, defaultIntercept, scaleDataset } from "@slowvary/problem";
import type { Dataset, Intercept, Problem, Progress, Solution } from "@slowvary/problem";
import { readSplitOptions, SPLIT_OPTIONS, TABLE_OPTIONS } from "@slowvary/table";
import type { SplitOptions, TableOptions } from "@slowvary/table";
import { problemOf, refitRidge, type Hyperparameters } from "@slowvary/tuning";
import { resultOf } from "./backend-error.js";
import { choose, unsettled, type Choice } from "./choose.js";
import { MODEL_OPTIONS, readModelOptions } from "./fit-options.js";
import type { FitSettings, ModelOptions } from "./fit-options.js";
import { History } from "./history.js";
import { solvers } from "./methods.js";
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
  const { dataset, inputs } = reading;
  const intercept = settings.intercept ?? defaultIntercept(dataset);
  const scaled = scaleDataset(dataset, settings.scale, intercept);
  const readSeconds = lap();

  const choice = await choose(reading, settings, intercept);
  const { chosen, validation } = choice;
  const tuneSeconds = validation ? lap() : 0;

  const problem = problemOf(scaled, chosen);
  const used = settingsUsed(settings, chosen, intercept, dataset);
  const history = new History();
  const onProgress = (progress: Progress): void => {
    history.record(progress);
    settings.solve.onProgress?.(progress);
  };
  const watched = { ...settings, solve: { ...settings.solve, onProgress } };
  return resultOf(solve(problem, choice, watched), (solution) => {
    const seconds = { read: readSeconds, tune: tuneSeconds, solve: lap() };
    const record = {
      dataset,
      scaled,
      inputs,
      settings: used,
      validation,
      seconds,
      history: history.endingWith(solution, seconds.solve),
    };
    return new Model(describeFit(refitted(problem, solution, used.refit), record));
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
    unsettled(settings.grid, shape).length > 0 ? parts : undefined,
  );
}

async function solve(
  problem: Problem,
  { fit }: Choice,
  { method, solve, threads }: FitSettings,
): Promise<Solution> {
  // Cancelled while tuning: the support found there is better than a solve that stops at once.
  if (fit && solve.signal?.aborted)
    return { ...fitSupport(problem, fit.support), status: "cancelled", bound: null };
  return solvers[method](problem, { ...solve, threads });
}

/** The objective and the bound stay those of the problem that chose the support. */
function refitted(problem: Problem, solution: Solution, ridge: number | null): Solution {
  if (ridge === null) return solution;
  return {
    ...solution,
    coefficients: fitSupport({ ...problem, ridge }, solution.support).coefficients,
  };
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
    refit: refitRidge(settings.refit, chosen.ridge) ?? null,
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
