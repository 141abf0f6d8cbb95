import { counted, InputError } from "@slowvary/problem";
import type { Dataset, Fit, Intercept, Validation } from "@slowvary/problem";
import { createFold, HYPERPARAMETERS, paperGrid, tune } from "@slowvary/tuning";
import type { Fold, Grid, Hyperparameters, Tuned } from "@slowvary/tuning";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";
import type { FitSettings } from "./fit-options.js";
import type { Reading } from "./reading.js";
import { createTuningPool } from "./tuning-pool.js";

/** With fewer rows, held-out errors are noise. */
const LEAST_ROWS = 10;

export interface Choice {
  readonly chosen: Hyperparameters;
  readonly validation: Validation | null;
  /** If tuned, a fit of some of the rows. */
  readonly fit?: Fit;
}

interface Shape {
  readonly single: boolean;
  readonly edgeless: boolean;
}

/** Without edges, `changes` and `smooth` are idle; with one vertex, `global` follows `local`. */
function withoutIdle(grid: Grid, { single, edgeless }: Shape): Grid {
  return {
    ...(edgeless && { changes: [0], smooth: [0] }),
    ...(single && grid.local?.length === 1 && { global: grid.local }),
    ...grid,
  };
}

/** The hyperparameters that do not have exactly one value. */
export function unsettled(grid: Grid, shape: Shape): string[] {
  const full = withoutIdle(grid, shape);
  const follows = (name: string): boolean => name === "global" && shape.single && !grid.global;
  return HYPERPARAMETERS.filter((name) => full[name]?.length !== 1 && !follows(name));
}

/** Takes the hyperparameters as given, or tunes those that are not. */
export async function choose(
  { dataset, split }: Reading,
  settings: FitSettings,
  intercept: Intercept,
): Promise<Choice> {
  const shape = { single: dataset.graph.size === 1, edgeless: dataset.graph.edges.length === 0 };
  checkIncluded(dataset, settings.grid);
  const grid = withoutIdle(settings.grid, shape);
  const open = unsettled(settings.grid, shape);
  if (open.length === 0) {
    const entries = HYPERPARAMETERS.map((name) => [name, grid[name]![0]]);
    return { chosen: Object.fromEntries(entries) as Hyperparameters, validation: null };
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
  const folds = split.folds().map((data) => createFold(data, settings.scale, intercept));
  if (folds.length === 0)
    throw refuse(`Holding out ${split.words} leaves none to tune on. Try --split random.`);

  const N = dataset.moments.reduce((sum, own) => sum + own.rows, 0) / dataset.graph.size;
  const { chosen, fit, validation } = await tuneOnThreads(
    folds,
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
  { prefer, refit, threads, solve }: FitSettings,
): Promise<Tuned> {
  const { signal, onProgress } = solve;
  const pool = createTuningPool(threads, signal);
  const started = performance.now();
  // The first trial always ends, so that a cancelled tuning has something to choose.
  let hasTrial = false;
  const stop = (): boolean => hasTrial && signal?.aborted === true;
  try {
    return await tune(folds, {
      grid,
      prefer,
      refit,
      async fitMany(jobs) {
        if (yieldIsDue()) await yieldToEventLoop();
        const fits = await pool.map("fit", jobs.length, (k) => jobs[k], { stop });
        return stop() ? null : (fits as Fit[]);
      },
      onTrial(objective) {
        hasTrial = true;
        const seconds = (performance.now() - started) / 1000;
        onProgress?.({ stage: "tune", objective, bound: null, gap: null, seconds });
      },
    });
  } finally {
    pool.close();
  }
}
