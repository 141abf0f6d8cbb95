import { solveSumOfNorms } from "@slowvary/baselines";
import { solveCutplane } from "@slowvary/cutplane";
import { solveExact } from "@slowvary/exact";
import { solveFast } from "@slowvary/search";
import { highs } from "@slowvary/master-highs";
import { momentsOfRows, relativeGap, scaleDataset, type ScaledData } from "@slowvary/problem";
import { generate, type GeneratorParameters, type Synthetic } from "@slowvary/synthetic";
import { problemOf } from "@slowvary/tuning";
import { datasetOfMoments } from "../dataset.js";
import type { Outcome } from "./outcome.js";

const methods = { exact: solveExact, fast: solveFast, cutplane: solveCutplane };

export interface SyntheticTrial {
  readonly parameters: Partial<GeneratorParameters>;
  readonly ridge: number;
  readonly smooth: number;
  readonly gap: number;
  readonly timeLimit: number;
  /** Run one after another; only the first is cold. */
  readonly methods: readonly (keyof typeof methods)[];
}

/** Scaled and centred as `fit` does by default, but a vertex at a time: all the rows may not fit. */
function scale(data: Synthetic): ScaledData {
  const moments = data.coefficients.map((_, t) =>
    momentsOfRows("vertex", data.sample(t), data.parameters.features),
  );
  return scaleDataset(datasetOfMoments(moments, data.edges), "global", "vertex");
}

export async function solveSynthetic(
  trial: SyntheticTrial,
): Promise<(Outcome & { bound: number; peakBytes: number })[]> {
  const data = generate(trial.parameters);
  const problem = problemOf(scale(data), { ...data.parameters, ...trial });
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

export interface SumOfNormsTrial {
  readonly parameters: Partial<GeneratorParameters>;
  readonly penalties: readonly { norm: 1 | 2; smooth: number; lasso: number }[];
  readonly timeLimit: number;
}

/** One after another and each from zero, with the limit on iterations that `fit` has. */
export async function solvePenalised({
  parameters,
  penalties,
  timeLimit,
}: SumOfNormsTrial): Promise<{ status: string; iterations: number; seconds: number }[]> {
  const { regression } = scale(generate(parameters));
  const outcomes = [];
  for (const penalty of penalties) {
    const start = performance.now();
    const options = { timeLimit, maxIterations: 10_000 };
    const { status, iterations } = await solveSumOfNorms({ ...regression, ...penalty }, options);
    outcomes.push({ status, iterations, seconds: (performance.now() - start) / 1000 });
  }
  return outcomes;
}
