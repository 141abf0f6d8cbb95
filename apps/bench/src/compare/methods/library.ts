import { fit, type MatrixFitOptions } from "slowvary";
import type { Fitted, Method, Training } from "./method.js";

type Name = MatrixFitOptions["method"];

export async function fitWithLibrary(data: Training, options: MatrixFitOptions): Promise<Fitted> {
  const model = await fit(data, options);
  const { coefficients, intercepts, status, objective, gap, cuts } = model;
  const { local, global, changes, ridge, smooth, lasso } = model.settings;
  return {
    ...{ coefficients, intercepts, status, objective, gap, cuts },
    tuningSeconds: model.seconds.tune,
    chosen: { local, global, changes, ridge, smooth, lasso },
  };
}

export function withinBudgets(method: Name): Method {
  return {
    usesBackend: method !== "fast",
    fit: (data, options) =>
      fitWithLibrary(data, {
        ...options,
        method,
        lasso: undefined,
        mu: method === "cutplane" ? options.mu : undefined,
      }),
  };
}

/** `fit` itself ignores the budgets and the ridge weight for these methods. */
export function sumOfNorms(method: Name, fixed: { lasso?: 0 } = {}): Method {
  return {
    fit: (data, options) => fitWithLibrary(data, { ...options, ...fixed, method, mu: undefined }),
  };
}
