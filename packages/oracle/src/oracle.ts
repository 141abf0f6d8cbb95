import { checkChoice, checkOptionNames, InputError, readVector } from "@slowvary/problem";
import type { Regression } from "@slowvary/problem";
import { carefulEvaluator } from "./careful.js";
import type { Evaluation } from "./evaluate.js";
import { evaluateFamily, readFamilyRegression } from "./families/evaluator.js";
import { FAMILIES, FAMILY_NAMES, type Family } from "./families/family.js";
import { readRegression, type OracleData } from "./input.js";
import { evenShift, isSemidefinite } from "./shift.js";

export interface OracleOptions {
  /** The weight of Σₜ ‖βᵗ‖²; above 0. */
  readonly ridge: number;
  /** The weight of Σ₍s,t₎ ‖βˢ − βᵗ‖². Default 0. */
  readonly smooth?: number;
  /**
   * Moves diag(e) from the Gram matrices to the ridge, which leaves c alone at binary z and raises
   * it between. "even" finds a safe e; or give one, indexed like z, with each entry above −ridge
   * and XᵀX − diag(e) positive semidefinite. Default: no shift.
   */
  readonly shift?: "even" | ArrayLike<number>;
  /** The loss: squared error, or the deviance of yes-or-no or count targets. Default: "gaussian". */
  readonly family?: "gaussian" | "binomial" | "poisson";
  /**
   * For a deviance: gives each vertex an intercept, with no ridge and no z, and this weight on its
   * differences between neighbours. 0 leaves them free. Default: no intercept.
   */
  readonly interceptSmooth?: number;
}

export interface Oracle {
  readonly vertices: number;
  readonly features: number;
  /** z holds feature d of vertex t at t · features + d, each from 0 to 1. */
  evaluate(z: ArrayLike<number>): Evaluation;
}

/** For squared error it sums the rows once, and no evaluation looks at them again. For a deviance it copies them. */
export function createOracle(data: OracleData, options: OracleOptions): Oracle {
  checkOptionNames(options, ["ridge", "smooth", "shift", "family", "interceptSmooth"]);
  const family = checkChoice("family", options.family ?? "gaussian", ["gaussian", ...FAMILY_NAMES]);
  if (family !== "gaussian") return familyOracle(FAMILIES[family], data, options);
  if (options.interceptSmooth !== undefined)
    throw new InputError("interceptSmooth needs the family binomial or poisson.", {
      code: "bad-option",
      option: "interceptSmooth",
    });
  const { offsets, ...regression } = readRegression(data, options);
  const delta = readShift(regression, options.shift).map((e) => regression.ridge + e);
  const evaluate = carefulEvaluator(regression, delta, offsets);
  return {
    vertices: regression.graph.size,
    features: regression.features,
    evaluate: (z) => evaluate(readPoint(z, delta.length)),
  };
}

function familyOracle(family: Family, data: OracleData, options: OracleOptions): Oracle {
  if (options.shift !== undefined)
    throw new InputError(`shift needs a quadratic loss, but the family is ${family.name}.`, {
      code: "bad-option",
      option: "shift",
    });
  const regression = readFamilyRegression(family, data, options);
  const [vertices, features] = [regression.graph.size, regression.intercept ?? regression.features];
  return {
    vertices,
    features,
    evaluate: (z) => evaluateFamily(regression, readPoint(z, vertices * features)),
  };
}

/** How far outside [0, 1] a point from an LP solver may stray. */
const ROUNDING = 1e-6;

function readPoint(z: ArrayLike<number>, length: number): Float64Array {
  const point = readVector("z", z, length);
  for (let i = 0; i < length; i++) {
    if (point[i] >= 0 && point[i] <= 1) continue;
    if (Math.abs(point[i] - 0.5) > 0.5 + ROUNDING) {
      throw new InputError(`z[${i}] must be from 0 to 1, but is ${point[i]}.`);
    }
    point[i] = point[i] > 1 ? 1 : 0;
  }
  return point;
}

function readShift(regression: Regression, shift: OracleOptions["shift"]): Float64Array {
  const { features: D, vertices, ridge } = regression;
  if (shift === undefined || shift === "even") {
    const e = new Float64Array(vertices.length * D);
    if (shift) vertices.forEach(({ gram }, t) => e.set(evenShift(gram, D), t * D));
    return e;
  }
  const e = readVector("shift", shift, vertices.length * D);
  const low = e.findIndex((value) => value <= -ridge);
  if (low >= 0) throw new InputError(`shift[${low}] must be above −ridge, but is ${e[low]}.`);
  const t = vertices.findIndex(({ gram }, t) => !isSemidefinite(gram, D, e.subarray(t * D)));
  if (t >= 0) {
    throw new InputError(
      `shift is too large at vertex ${t}: XᵀX − diag(shift) must stay positive semidefinite.`,
    );
  }
  return e;
}
