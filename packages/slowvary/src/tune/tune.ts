import type { BackendError } from "@slowvary/master";
import { flagOf } from "@slowvary/options";
import { counted, InputError, type Fit, type ScaledData, type Validation } from "@slowvary/problem";
import { paperGrid } from "@slowvary/tuning";
import type { AnyValues } from "../methods/method.js";
import type { Prepared } from "../prepare/prepare.js";
import type { NumberedFold } from "../prepare/reading.js";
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

  const { folds, split } = foldsOf(prepared, open);
  const N = dataset.moments.reduce((sum, own) => sum + own.rows, 0) / dataset.graph.size;
  const runner = new TrialRunner(settings);
  try {
    const { chosen, fits, validation } = await method.search(folds, {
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
      folds: folds.map(({ fold, training }, k) => ({ fold, training, fit: fits[k] })),
      validation: { split, ...(standIn && { standIn }), ...validation },
      failure: runner.failure,
      seconds: elapsed(),
    };
  } finally {
    runner.close();
  }
}

/** The scaled folds, and in words how rows were held out. `open` names what is to be tuned. */
function foldsOf(
  { dataset, split, scaling }: Prepared,
  open: readonly string[],
): { folds: NumberedFold[]; split: string } {
  const giveValues = `Give one value each for ${open.map(flagOf).join(", ")}.`;
  const refuse = (reason: string, advice = giveValues): InputError =>
    new InputError(reason, { code: "cannot-tune", option: open[0], advice });
  if (!split) throw refuse("Saved statistics have no rows to hold out, so nothing can be tuned.");
  const rows = dataset.counts.reduce((a, b) => a + b);
  if (rows < LEAST_ROWS)
    throw refuse(
      `With ${counted(rows, "row")}, there are too few to tune on; that takes ${LEAST_ROWS}.`,
    );
  const folds = split.folds(scaling);
  if (folds.length === 0)
    throw refuse(
      `Holding out ${split.words} leaves none to tune on.`,
      `Try --split random. ${giveValues}`,
    );
  return { folds, split: split.words };
}
