import type { ModelData, Settings } from "@slowvary/model";
import { describeFit } from "@slowvary/model/core";
import { chosenOf, type Hyperparameters } from "@slowvary/tuning";
import { withFamily } from "./families/describe-family.js";
import { withForm } from "./forms/describe-form.js";
import { PLAIN } from "./forms/form.js";
import type { Prepared } from "./prepare/prepare.js";
import type { FitSettings } from "./settings.js";
import type { Solved } from "./solve/solve.js";
import type { Choice } from "./tune/tune.js";

/** The solution in the user's units, with how it came about. */
export function describe(
  prepared: Prepared,
  choice: Choice,
  solved: Solved,
  settings: FitSettings,
): ModelData {
  const { dataset, scaled, inputs } = prepared;
  const tune = choice.seconds + (prepared.learned?.seconds ?? 0);
  const linear = describeFit(solved.solution, {
    ...{ dataset, scaled, inputs },
    validation: choice.validation,
    seconds: { read: prepared.seconds, tune, solve: solved.seconds },
    settings: settingsUsed(prepared, choice, solved, settings),
    history: solved.history,
  });
  const formed = withForm(linear, prepared);
  return withFamily(formed, prepared, choice.chosen as Hyperparameters, solved.solution);
}

function settingsUsed(
  { dataset, intercept, learned, family }: Prepared,
  { chosen }: Choice,
  { refit }: Solved,
  settings: FitSettings,
): Settings {
  const { method, scale, backend, timeLimit, gap, mu, seed, threads } = settings;
  const own = Object.entries(settings).filter(
    ([name]) => method.options.some((option) => option === name) && !(name in chosen),
  );
  const { interceptSmooth = chosen.smooth, ...others } = chosenOf(chosen);
  return {
    ...others,
    ...(intercept === "smooth" && { interceptSmooth }),
    refit,
    scale,
    intercept,
    graph: dataset.graphKind,
    include: dataset.included.map((d) => dataset.features[d]),
    ...(settings.auto && { auto: true }),
    ...(learned?.form ?? PLAIN),
    family: family?.scaled.regression.family.name ?? "gaussian",
    method: settings.methodName,
    backend: backend.name,
    timeLimit: timeLimit === Infinity ? null : timeLimit,
    gap,
    mu,
    ...Object.fromEntries(own),
    seed,
    threads,
  };
}
