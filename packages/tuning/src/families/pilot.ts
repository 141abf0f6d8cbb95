// Where each fold's deviance is expanded: at a fit near the models that the search will try.
import { familyProblemOf, fitFamily, tightenFamily, workingProblem } from "@slowvary/families";
import type { FamilyProblem, FamilySettings } from "@slowvary/families";
import { asFit, everywhere, solveShared, supple } from "@slowvary/oracle/core";
import { createGraph, mergeVertices, type Fit, type Problem } from "@slowvary/problem";
import { ForwardPath } from "@slowvary/search";
import type { Fold } from "../fold.js";
import type { Grid } from "../hyperparameters.js";
import { unitOf } from "../weights.js";
import { gaussianFold, scorersOf, type FamilyFold } from "./fold.js";

/** Newton's method stops after a step that gains this share. The Gaussian search takes one more. */
const ROUGH = 0.05;
/** The pilot's weights, in units of a feature's weighted sum of squares at a vertex, and its most features. */
const PILOT = { ridge: 0.1, smooth: 3, interceptSmooth: 1, features: 64 };
const NO_BUDGETS = { local: 0, global: 0, changes: 0 };

/** Each fold's working problem at a pilot fit, and that of its rows pooled. */
export async function expand(
  folds: readonly FamilyFold[],
  grid: Grid,
  proceed: () => Promise<boolean>,
): Promise<{ working: Fold[]; pooled: Fold[] }> {
  const scorers = scorersOf(folds);
  const [working, pooled]: Fold[][] = [[], []];
  let settings: FamilySettings | undefined;
  for (const [k, fold] of folds.entries()) {
    const unweighted = {
      ...NO_BUDGETS,
      ridge: 1,
      smooth: 1,
      interceptSmooth: grid.interceptSmooth?.[0],
    };
    const atOrigin = workingAtOrigin(familyProblemOf(fold.training, settings ?? unweighted));
    settings ??= pilotSettings(grid, unitOf([gaussianFold(fold, scorers[k], atOrigin)]));
    const problem = supple(familyProblemOf(fold.training, settings));
    working.push(gaussianFold(fold, scorers[k], workingAtPilot(problem, atOrigin)));
    const one = pooledProblem(fold, settings);
    pooled.push(gaussianFold(fold, scorers[k], workingAtPilot(one, mergeVertices(atOrigin))));
    await proceed();
  }
  return { working, pooled };
}

/** The middle of each weight's given values, and the largest size that is allowed. */
function pilotSettings(grid: Grid, unit: number): FamilySettings {
  const middle = (name: "ridge" | "smooth" | "interceptSmooth"): number =>
    grid[name]?.toSorted((a, b) => a - b)[grid[name].length >> 1] ?? PILOT[name] * unit;
  const largest = (values: readonly number[] = [Infinity]): number => Math.max(...values);
  const size = Math.min(PILOT.features, largest(grid.local), largest(grid.global));
  const followsSmooth = !grid.interceptSmooth && grid.smooth?.length === 1;
  return {
    local: size,
    global: size,
    changes: 0,
    ridge: middle("ridge"),
    smooth: middle("smooth"),
    interceptSmooth: middle(followsSmooth ? "smooth" : "interceptSmooth"),
  };
}

/** The working problem of the model with no features, whose level the offsets hold. */
function workingAtOrigin(problem: FamilyProblem): Problem {
  const support = everywhere([], problem.graph.size);
  return workingProblem(problem, { support, coefficients: new Float64Array(0) });
}

/** The working problem at a rough fit of `local` features, shared by all vertices. */
function workingAtPilot(problem: FamilyProblem, atOrigin: Problem): Problem {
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
function pooledProblem({ training }: FamilyFold, settings: FamilySettings): FamilyProblem {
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
