import { counted, InputError } from "@slowvary/problem";
import type { Dataset, Fit, Validation } from "@slowvary/problem";
import { createFold, paperGrid, poolFold, tuneBudgets, tunePenalties } from "@slowvary/tuning";
import type { Fold, Grid, Hyperparameters, Penalties, Tuned } from "@slowvary/tuning";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";
import type { FitSettings, Scaling } from "./fit-options.js";
import { namesOf, settle } from "./grid.js";
import { isPooled, normOf } from "./methods.js";
import type { Reading } from "./reading.js";
import { createTuningPool } from "./tuning-pool.js";
import type { TuningJob } from "./tuning-tasks.js";

/** With fewer rows, held-out errors are noise. */
const LEAST_ROWS = 10;

export interface Choice {
  readonly chosen: Hyperparameters | Penalties;
  readonly validation: Validation | null;
  /** If tuned, a fit of some of the rows. */
  readonly fit?: Fit;
}

/** Takes the hyperparameters as given, or tunes those that are not. */
export async function choose(
  { dataset, split }: Reading,
  settings: FitSettings,
  { scale, intercept }: Scaling,
): Promise<Choice> {
  const { method } = settings;
  const shape = { single: dataset.graph.size === 1, edgeless: dataset.graph.edges.length === 0 };
  if (!normOf(method)) checkIncluded(dataset, settings.grid);
  const { grid, open } = settle(settings.grid, method, shape);
  if (open.length === 0) {
    const entries = namesOf(method).map((name) => [name, grid[name]![0]]);
    return { chosen: Object.fromEntries(entries) as Choice["chosen"], validation: null };
  }

  const refuse = (reason: string): InputError =>
    new InputError(
      `${reason} Give one value each for ${open.map((name) => `--${name}`).join(", ")}.`,
    );
  if (!split) throw refuse("Saved statistics have no rows to hold out, so nothing can be tuned.");
  const rows = dataset.counts.reduce((a, b) => a + b);
  if (rows < LEAST_ROWS)
    throw refuse(
      `With ${counted(rows, "row")}, there are too few to tune on; that takes ${LEAST_ROWS}.`,
    );
  const folds = split.folds().map((data) => createFold(data, scale, intercept));
  if (folds.length === 0)
    throw refuse(`Holding out ${split.words} leaves none to tune on. Try --split random.`);

  const N = dataset.moments.reduce((sum, own) => sum + own.rows, 0) / dataset.graph.size;
  const { chosen, fit, validation } = await tuneOnThreads(
    isPooled(method) ? folds.map(poolFold) : folds,
    { ...(settings.preset && paperGrid(N)), ...grid },
    settings,
  );
  return { chosen, fit, validation: { split: split.words, ...validation } };
}

function checkIncluded({ included }: Dataset, grid: Grid): void {
  for (const name of ["local", "global"] as const) {
    const budget = Math.min(...(grid[name] ?? []));
    if (included.length <= budget) continue;
    throw new InputError(
      `--include names ${counted(included.length, "feature")}, which count toward the budgets, but --${name} is ${budget}.`,
    );
  }
}

async function tuneOnThreads(
  folds: Fold[],
  grid: Grid,
  { method, prefer, refit, threads, maxIterations, solve }: FitSettings,
): Promise<Tuned<Choice["chosen"]>> {
  const { signal, onProgress } = solve;
  const pool = createTuningPool(threads, signal);
  const started = performance.now();
  // The first trial always ends, so that a cancelled tuning has something to choose.
  let hasTrial = false;
  const stop = (): boolean => hasTrial && signal?.aborted === true;
  async function fitMany(jobs: readonly TuningJob[]): Promise<Fit[] | null> {
    if (yieldIsDue()) await yieldToEventLoop();
    const fits = await pool.map("fit", jobs.length, (k) => jobs[k], { stop });
    return stop() ? null : (fits as Fit[]);
  }
  function onTrial(objective: number): void {
    hasTrial = true;
    const seconds = (performance.now() - started) / 1000;
    onProgress?.({ stage: "tune", objective, bound: null, gap: null, seconds });
  }
  const norm = normOf(method);
  try {
    if (!norm) return await tuneBudgets(folds, { grid, prefer, refit, fitMany, onTrial });
    return await tunePenalties(folds, {
      grid,
      prefer,
      onTrial,
      fitMany: (jobs) =>
        fitMany(
          jobs.map(({ problem, start }) => ({
            problem: { ...problem, norm },
            start,
            maxIterations,
          })),
        ),
    });
  } finally {
    pool.close();
  }
}
