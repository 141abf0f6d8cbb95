import type { BackendError } from "@slowvary/master";
import { flagOf } from "@slowvary/options";
import { counted, InputError, type Fit, type ScaledData, type Validation } from "@slowvary/problem";
import { paperGrid, tuneFamily, type Tuned } from "@slowvary/tuning";
import { asScaledData } from "../families/samples.js";
import type { AnyValues, Method, SearchOptions } from "../methods/method.js";
import type { Prepared } from "../prepare/prepare.js";
import type { FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import { settle } from "./grid.js";
import { TrialRunner } from "./trial-runner.js";

/** With fewer rows, held-out errors are noise. */
const LEAST_ROWS = 10;

export interface Choice {
  readonly chosen: AnyValues;
  readonly validation: Validation | null;
  /** If tuned, each fold's number, its training rows, and their fit under the chosen values. */
  readonly folds: readonly { fold: number; training: ScaledData; fit: Fit }[];
  /** The backend's fault, if one cut the tuning short. */
  readonly failure?: BackendError;
  readonly seconds: number;
}

/** Takes the hyperparameters as given, or tunes those that are not. */
export async function tune(prepared: Prepared, settings: FitSettings): Promise<Choice> {
  const elapsed = stopwatch();
  const { dataset } = prepared;
  const { method, preset, prefer, refit } = settings;
  const ignored = prepared.intercept === "smooth" ? undefined : "interceptSmooth";
  const given = Object.fromEntries(
    Object.entries(settings.grid).filter(([name]) => name !== ignored),
  );
  method.check?.(dataset, given);
  const shape = { single: dataset.graph.size === 1, edgeless: dataset.graph.edges.length === 0 };
  const { grid, open } = settle(given, method, shape);
  const fixed = Object.fromEntries(
    method.hyperparameters.flatMap((name) =>
      grid[name]?.length === 1 ? [[name, grid[name][0]]] : [],
    ),
  ) as Partial<AnyValues>;
  if (open.length === 0)
    return { chosen: fixed as AnyValues, validation: null, folds: [], seconds: 0 };

  const split = splitOf(prepared, open);
  const N = dataset.moments.reduce((sum, own) => sum + own.rows, 0) / dataset.graph.size;
  const runner = new TrialRunner(settings);
  try {
    const { chosen, fits, validation, folds } = await search(prepared, method, open, {
      grid: { ...(preset && paperGrid(N)), ...grid },
      prefer,
      refit,
      ownTrials: !method.trial.byPaths,
      fitMany: runner.fitMany,
      onTrial: runner.onTrial,
      proceed: runner.proceed,
    });
    const { standIn } = method.trial;
    return {
      chosen: { ...fixed, ...chosen },
      folds: folds.map((fold, k) => ({ ...fold, fit: fits[k] })),
      validation: { split: split.words, ...(standIn && { standIn }), ...validation },
      failure: runner.failure,
      seconds: elapsed(),
    };
  } finally {
    runner.close();
  }
}

/** The method's own search, or for a deviance the one that all methods share. */
async function search(
  { family, split, scaling }: Prepared,
  method: Method,
  open: readonly string[],
  options: SearchOptions<unknown>,
): Promise<Tuned<AnyValues> & { folds: { fold: number; training: ScaledData }[] }> {
  function some<Folds extends unknown[]>(folds: Folds): Folds {
    if (folds.length > 0) return folds;
    throw cannotTune(
      `Holding out ${split!.words} leaves none to tune on.`,
      open,
      "Try --split random. ",
    );
  }
  if (family) {
    const folds = some(family.folds());
    const scaled = folds.map(({ fold, training }) => ({ fold, training: asScaledData(training) }));
    return { ...(await tuneFamily(folds, options)), folds: scaled };
  }
  const folds = some(split!.folds(scaling));
  const tuned = await method.search(folds, options);
  return { ...tuned, folds: folds.map(({ fold, training }) => ({ fold, training })) };
}

function splitOf({ dataset, split }: Prepared, open: readonly string[]): { words: string } {
  if (!split) {
    throw cannotTune(
      "Saved statistics have no rows to hold out, and these were saved without folds.",
      open,
      "To tune, gather them again with statistics --folds 5. ",
    );
  }
  const rows = dataset.counts.reduce((a, b) => a + b);
  if (rows >= LEAST_ROWS) return split;
  throw cannotTune(
    `With ${counted(rows, "row")}, there are too few to tune on; that takes ${LEAST_ROWS}.`,
    open,
  );
}

/** `open` names what is to be tuned. */
function cannotTune(reason: string, open: readonly string[], firstAdvice = ""): InputError {
  const advice = `${firstAdvice}Give one value each for ${open.map(flagOf).join(", ")}.`;
  return new InputError(reason, { code: "cannot-tune", option: open[0], advice });
}
