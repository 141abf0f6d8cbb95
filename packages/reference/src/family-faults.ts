import { meetsBudgets } from "./enumerate.js";
import { familyObjectiveOf, type FamilyInstance } from "./family.js";

/** What a solver returns. The coefficients are in the support's order. */
interface Claim {
  readonly support: readonly (readonly number[])[];
  readonly coefficients: ArrayLike<number>;
  readonly objective: number;
  readonly bound: number | null;
  readonly status: string;
}

/** Whatever is untrue in a solution, given the optimum and the gap that was asked for. */
export function familyFaultsOf(
  { support, coefficients, objective, bound, status }: Claim,
  instance: FamilyInstance,
  optimum: number,
  gap: number,
): string[] {
  let at = 0;
  const beta = support.map((selected) => {
    const own = new Array<number>(instance.features).fill(0);
    for (const d of selected) own[d] = coefficients[at++];
    return own;
  });
  const actual = familyObjectiveOf(instance, beta);
  // Rounding in a deviance is relative to the counts.
  const counts = instance.vertices.flatMap(({ y }) => y).reduce((a, b) => a + b);
  const slack = 1e-10 * (1 + optimum) + 1e-13 * counts;
  const checks: [boolean, string][] = [
    [meetsBudgets(instance, support), "the support breaks a budget"],
    [beta.flat().every(Number.isFinite), "a coefficient is not finite"],
    [
      Math.abs(actual - objective) <= slack + 1e-12 * actual,
      `the objective is ${actual}, not ${objective}`,
    ],
    [objective >= optimum - slack, `the objective ${objective} is below the optimum ${optimum}`],
    [
      bound === null || bound <= optimum + slack,
      `the bound ${bound} is above the optimum ${optimum}`,
    ],
    [
      status !== "optimal" || (bound !== null && objective - bound <= gap * objective),
      "optimal without the gap",
    ],
  ];
  return checks.filter(([holds]) => !holds).map(([, fault]) => fault);
}
