import { FAMILIES, rowsOf, tightenFamily, type FamilyProblem } from "@slowvary/families";
import { solveFamilyCutplane, solveFamilyExact, solveFamilyFast } from "@slowvary/families";
import { glpk } from "@slowvary/master-glpk";
import { highs } from "@slowvary/master-highs";
import { ts } from "@slowvary/master-ts";
import { createGraph } from "@slowvary/problem";
import * as reference from "@slowvary/reference";
import type { Method, Trial } from "./options.js";

const BACKENDS = { highs, glpk, ts };
const SOLVERS = { exact: solveFamilyExact, fast: solveFamilyFast, cutplane: solveFamilyCutplane };

/** The seed's problem with a yes-or-no or count target, for each method that has such a loss. */
export function familyTrials(seed: number, methods: readonly Method[]): Trial[] {
  const instance = reference.familyInstance(seed);
  const optimum = reference.familyOptimumOf(instance);
  return methods
    .filter((method) => method !== "heuristic")
    .map((method) => ({
      name: instance.name,
      kind: `${instance.family} ${method}`,
      method,
      async run(limits) {
        const options = { ...limits, backend: BACKENDS[limits.backend], mu: 0 };
        const solution = await SOLVERS[method](problemOf(instance), options);
        const faults = reference.familyFaultsOf(solution, instance, optimum, limits.gap);
        return { status: solution.status, faults };
      },
    }));
}

function problemOf({ vertices, edges, ...instance }: reference.FamilyInstance): FamilyProblem {
  const samples = vertices.map((vertex) => ({ ...vertex, x: vertex.X.flat() }));
  return tightenFamily({
    ...instance,
    family: FAMILIES[instance.family],
    graph: createGraph(vertices.length, edges),
    rows: rowsOf(samples, instance.features),
  });
}
