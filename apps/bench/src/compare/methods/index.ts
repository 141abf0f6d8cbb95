import { InputError, quote } from "@slowvary/problem";
import { importDefault, isModule } from "../modules.js";
import { heuristic } from "./heuristic.js";
import { sumOfNorms, withinBudgets } from "./library.js";
import type { Method } from "./method.js";

export const METHODS = new Map<string, Method>([
  ["exact", withinBudgets("exact")],
  ["fast", withinBudgets("fast")],
  ["cutplane", withinBudgets("cutplane")],
  ["heuristic", heuristic],
  ["sparse-regression", withinBudgets("sparse-regression")],
  ["sum-of-norms-l1", sumOfNorms("sum-of-norms-l1", { lasso: 0 })],
  ["sum-of-norms-l1-lasso", sumOfNorms("sum-of-norms-l1")],
  ["sum-of-norms-l2", sumOfNorms("sum-of-norms-l2", { lasso: 0 })],
  ["sum-of-norms-l2-lasso", sumOfNorms("sum-of-norms-l2")],
]);

/** A method by its name, or by the path of its module. */
export async function loadMethod(name: string): Promise<Method> {
  const method = isModule(name) ? await importDefault<Method>(name, "fit") : METHODS.get(name);
  if (method) return method;
  throw new InputError(
    `There is no method ${quote(name)}. Name a .js or .mjs file, or one of ${[...METHODS.keys()].join(", ")}.`,
  );
}
