import type { MethodName } from "@slowvary/options";
import { cutplane } from "./cutplane.js";
import { exact } from "./exact.js";
import { fast } from "./fast.js";
import { heuristic } from "./heuristic.js";
import type { Method } from "./method.js";
import { sparseRegression } from "./sparse-regression.js";
import { sumOfNorms } from "./sum-of-norms.js";

export const METHODS: Readonly<Record<MethodName, Method>> = {
  exact,
  fast,
  cutplane,
  heuristic,
  "sparse-regression": sparseRegression,
  "sum-of-norms-l1": sumOfNorms(1),
  "sum-of-norms-l2": sumOfNorms(2),
};
