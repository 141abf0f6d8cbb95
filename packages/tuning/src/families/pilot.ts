// Where each fold's deviance is expanded: at a fit near the models that the search will try.
import { familyProblemOf, fitFamily, tightenFamily, workingProblem } from "@slowvary/families";
import type { FamilyProblem, FamilySettings } from "@slowvary/families";
import { asFit, everywhere, solveShared } from "@slowvary/oracle/core";
import { createGraph, type Fit, type Problem } from "@slowvary/problem";
import { ForwardPath } from "@slowvary/search";
import type { FamilyFold } from "./fold.js";

/** Newton's method stops after a step that gains this share. The Gaussian search takes one more. */
const ROUGH = 1e-2;

/** The working problem of the model with no features, whose level the offsets hold. */
export function workingAtOrigin(problem: FamilyProblem): Problem {
  const support = everywhere([], problem.graph.size);
  return workingProblem(problem, { support, coefficients: new Float64Array(0) });
}

/** The working problem at a rough fit of `local` features, shared by all vertices. */
export function workingAtPilot(problem: FamilyProblem, atOrigin: Problem): Problem {
  const start = firstGuess({ ...problem, vertices: atOrigin.vertices });
  return workingProblem(problem, fitFamily(problem, start.support, { start, tolerance: ROUGH }));
}

function firstGuess(working: Problem): Fit {
  const { features, local, graph } = working;
  if (local === features)
    return asFit(solveShared(working, [...Array(features).keys()]).fit, graph.size);
  const path = new ForwardPath(working);
  path.leap(local - path.fit.features.length);
  return asFit(path.fit, graph.size);
}

/** A fold's training rows at one vertex, with all features. */
export function pooledProblem({ training }: FamilyFold, settings: FamilySettings): FamilyProblem {
  const problem = familyProblemOf(training, settings);
  const { rows, features } = problem;
  return tightenFamily({
    ...problem,
    graph: createGraph(1, []),
    rows: { ...rows, starts: Int32Array.of(0, rows.y.length) },
    local: features,
    global: features,
  });
}
