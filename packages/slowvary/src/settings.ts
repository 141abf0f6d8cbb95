import { flagOf, METHOD_NAMES, readOptions } from "@slowvary/options";
import type { Checked, MethodName, ModelOptions, OptionName } from "@slowvary/options";
import { createWarning, InputError, quote, type Intercept, type Warning } from "@slowvary/problem";
import type { Grid, Refit } from "@slowvary/tuning";
import { defaultThreads } from "@slowvary/workers";
import { checkFamily } from "./families/options.js";
import { loadMethods, type Methods } from "./methods/index.js";
import type { Method, SolveSettings } from "./methods/method.js";
import { loadBackend } from "./solve/backends.js";
import { GRID_OPTIONS } from "./tune/grid.js";

/** A fit's options, checked and with their defaults. */
export interface FitSettings extends Omit<SolveSettings, "start"> {
  readonly methodName: MethodName;
  readonly method: Method;
  /** The values given for each hyperparameter. */
  readonly grid: Grid;
  /** Null forbids one, and undefined leaves it to the tuning. */
  readonly refit: Refit | null | undefined;
  readonly warnings: readonly Warning[];
}

export async function readSettings(
  call: "table" | "matrices",
  options: ModelOptions,
): Promise<FitSettings> {
  const checked = readOptions(call, options);
  const methods = await loadMethods();
  checkBelonging(methods, options, checked.method);
  checkInterceptWeight(checked);
  checkFamily(methods, checked);
  const given = GRID_OPTIONS.filter((name) => checked[name]);
  return {
    ...checked,
    methodName: checked.method,
    method: methods[checked.method],
    backend: await loadBackend(checked.backend),
    grid: Object.fromEntries(given.map((name) => [name, checked[name]])),
    refit: checked.refit ?? (checked.preset ? "root" : options.refit),
    threads: checked.threads ?? defaultThreads(),
    warnings: ignoredOptions(methods, checked),
  };
}

/** The methods that alone take an option; none if all do. */
function ownersOf(methods: Methods, option: string): MethodName[] {
  return METHOD_NAMES.filter((name) => methods[name].options.includes(option as OptionName));
}

/** Refuses an option that only other methods have. A 0, as in a result's settings, asks for nothing. */
function checkBelonging(methods: Methods, options: ModelOptions, method: MethodName): void {
  for (const [option, value] of Object.entries(options)) {
    const owners = ownersOf(methods, option);
    if (!value || owners.length === 0 || owners.includes(method)) continue;
    const whose = `the method${owners.length > 1 ? "s" : ""} ${owners.map(quote).join(" and ")}`;
    const message = `${option} belongs to ${whose}, but the method is "${method}".`;
    throw new InputError(message, { code: "bad-option", option });
  }
}

/** A weight equal to `smooth`, as in a result's settings, asks for nothing. */
function checkInterceptWeight({ intercept = "smooth", interceptSmooth, smooth }: Checked): void {
  if (intercept === "smooth" || !interceptSmooth || `${interceptSmooth}` === `${smooth}`) return;
  throw new InputError(`interceptSmooth needs the intercept "smooth", but it is "${intercept}".`, {
    code: "conflicting-options",
    option: "interceptSmooth",
  });
}

/** The kind of intercept may depend on the rows, so this waits until they are read. */
export function ignoredInterceptWeight({ grid }: FitSettings, intercept: Intercept): Warning[] {
  if (intercept === "smooth" || !grid.interceptSmooth) return [];
  return [
    createWarning(`The intercept is "${intercept}", so --intercept-smooth is ignored.`, {
      code: "ignored-option",
      option: "interceptSmooth",
      advice: "Add --intercept smooth to use it.",
    }),
  ];
}

/** A method without budgets ignores them, so that one set of options can be tried with every method. */
function ignoredOptions(methods: Methods, checked: Checked): Warning[] {
  const { hyperparameters, refit } = methods[checked.method];
  const taken: readonly OptionName[] = refit ? [...hyperparameters, "refit"] : hyperparameters;
  const ignored = ([...GRID_OPTIONS, "refit"] as const).filter(
    (name) =>
      checked[name] !== undefined && !taken.includes(name) && ownersOf(methods, name).length === 0,
  );
  if (ignored.length === 0) return [];
  const main = taken.filter((name) => name !== "interceptSmooth");
  const [own, others] = [main.map(flagOf).join(" and "), ignored.map(flagOf).join(", ")];
  const text = `The method ${checked.method} takes only ${own}, so it ignores ${others}.`;
  return [createWarning(text, { code: "ignored-option", option: ignored[0] })];
}
