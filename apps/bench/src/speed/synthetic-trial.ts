import { solveCutplane, solveExact } from "@slowvary/cutplane";
import { solveFast } from "@slowvary/heuristic";
import { highs } from "@slowvary/master-highs";
import {
  createGraph,
  divisorsOf,
  intoStatistics,
  momentsOfRows,
  relativeGap,
  tighten,
} from "@slowvary/problem";
import type { Problem } from "@slowvary/problem";
import { generate, type Parameters } from "@slowvary/synthetic";
import type { Outcome } from "./processes.js";

const methods = { exact: solveExact, fast: solveFast, cutplane: solveCutplane };

export interface SyntheticTrial {
  readonly parameters: Partial<Parameters>;
  readonly ridge: number;
  readonly smooth: number;
  readonly gap: number;
  readonly timeLimit: number;
  /** Run one after another; only the first is cold. */
  readonly methods: readonly (keyof typeof methods)[];
}

/** Scaled and centred as `fit` does by default, but a vertex at a time: all the rows may not fit. */
function problemOf({ parameters, ridge, smooth }: SyntheticTrial): Problem {
  const data = generate(parameters);
  const { features, local, global, changes, vertices: T } = data.parameters;
  const moments = data.coefficients.map((_, t) =>
    momentsOfRows("vertex", data.sample(t), features),
  );
  const divisors = divisorsOf(moments, "global");
  const vertices = moments.map((own, t) =>
    intoStatistics(own, { divisors: divisors[t], centred: true }),
  );
  return tighten({
    features,
    graph: createGraph(T, data.edges),
    vertices,
    local,
    global,
    changes,
    ridge,
    smooth,
  });
}

export async function solveSynthetic(
  trial: SyntheticTrial,
): Promise<(Outcome & { bound: number; peakBytes: number })[]> {
  const problem = problemOf(trial);
  const outcomes = [];
  for (const method of trial.methods) {
    const start = performance.now();
    const solution = await methods[method](problem, { ...trial, backend: highs, mu: 0 });
    const seconds = (performance.now() - start) / 1000;
    const [objective, bound] = [solution.objective, solution.bound ?? 0];
    const peakBytes = 1024 * process.resourceUsage().maxRSS;
    outcomes.push({ objective, bound, gap: relativeGap(objective, bound), seconds, peakBytes });
  }
  return outcomes;
}
