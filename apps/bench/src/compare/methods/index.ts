import { METHOD_NAMES, type MethodName } from "@slowvary/options";
import { InputError, quote } from "@slowvary/problem";
import { importDefault, isModule } from "../modules.js";
import { sumOfNorms, withinBudgets } from "./library.js";
import type { Method } from "./method.js";

/** Sum-of-norms competes twice: without its lasso, and with it. */
function contendersOf(name: MethodName): [string, Method][] {
  if (!name.startsWith("sum-of-norms")) return [[name, withinBudgets(name)]];
  return [
    [name, sumOfNorms(name, { lasso: 0 })],
    [`${name}-lasso`, sumOfNorms(name)],
  ];
}

export const METHODS = new Map<string, Method>(METHOD_NAMES.flatMap(contendersOf));

/** A method by its name, or by the path of its module. */
export async function loadMethod(name: string): Promise<Method> {
  const method = isModule(name) ? await importDefault<Method>(name, "fit") : METHODS.get(name);
  if (method) return method;
  throw new InputError(
    `There is no method ${quote(name)}. Name a .js or .mjs file, or one of ${[...METHODS.keys()].join(", ")}.`,
  );
}
