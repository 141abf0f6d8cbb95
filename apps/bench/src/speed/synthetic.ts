import { counted } from "@slowvary/problem";
import { median, megabytes, percent, seconds, type Figure } from "../figure.js";
import type { Outcome } from "./outcome.js";
import { runTrial } from "./processes.js";
import type { SyntheticTrial } from "./synthetic-trial.js";

const N = 5000;
const ROOT_N = Math.sqrt(N);

export interface Seeds {
  readonly firstSeed: number;
  readonly quick: boolean;
}

export function seedsOf({ firstSeed, quick }: Seeds, count: number): number[] {
  return Array.from({ length: quick ? 1 : count }, (_, k) => firstSeed + k);
}

export function describeLimits({ gap, timeLimit }: { gap: number; timeLimit: number }): string {
  return `until ${percent(gap)} or ${timeLimit} s`;
}

export function describeBaseline(baseline: Outcome, exact: Outcome): string {
  const above = percent(Math.max(0, baseline.objective / exact.objective - 1));
  return `\`cutplane\`: gap ${percent(baseline.gap)} after ${seconds(baseline.seconds)}, model ${above} worse`;
}

/** `exact` on every seed, and the paper's algorithm beside it on the first. */
function prove(work: string, seeds: number[], trial: Omit<SyntheticTrial, "methods">): Figure {
  const runs = seeds.map((seed, k) =>
    runTrial("solveSynthetic", {
      ...trial,
      parameters: { ...trial.parameters, seed },
      methods: k === 0 ? ["exact", "cutplane"] : ["exact"],
    }),
  );
  const worst = (key: "seconds" | "gap" | "peakBytes"): number =>
    Math.max(...runs.map(([exact]) => exact[key]));
  const middle = median(runs.map(([exact]) => exact.seconds));
  const measured = [
    `median ${seconds(middle)}`,
    `slowest ${seconds(worst("seconds"))}`,
    `gap at most ${percent(worst("gap"))}`,
    megabytes(worst("peakBytes")),
  ];
  return {
    work: `${work}, ${counted(seeds.length, "seed")}, ${describeLimits(trial)}`,
    measured: `${measured.join(", ")}. ${describeBaseline(runs[0][1], runs[0][0])}`,
  };
}

export function* benchmarkSynthetic(options: Seeds): Generator<Figure> {
  const seeds = seedsOf(options, 10);
  const common = { parameters: {}, timeLimit: 10, smooth: ROOT_N, gap: 1e-4 };
  yield prove("Default synthetic, ridge N", seeds, { ...common, ridge: N });
  yield prove("Default synthetic, ridge √N", seeds, { ...common, ridge: ROOT_N });
  yield prove("Default synthetic, ridge 500, smooth 5000", seeds, {
    ...common,
    ridge: 500,
    smooth: 5000,
    gap: 1e-3,
  });
}

export function* benchmarkChains(options: Seeds): Generator<Figure> {
  for (const [name, ridge] of [
    ["N", N],
    ["√N", ROOT_N],
  ] as const) {
    const chain = (
      vertices: number,
      features: number,
    ): Pick<SyntheticTrial, "parameters" | "ridge" | "smooth"> => ({
      parameters: { graph: "chain", vertices, features },
      ridge,
      smooth: ROOT_N,
    });
    yield prove(`Chain, T 50, D 500, ridge ${name}`, seedsOf(options, 3), {
      ...chain(50, 500),
      gap: 1e-3,
      timeLimit: 10,
    });
    if (options.quick) continue;
    yield prove(`Chain, T 100, D 1000, ridge ${name}`, seedsOf(options, 1), {
      ...chain(100, 1000),
      gap: 1e-2,
      timeLimit: 60,
    });
  }
}

export function* benchmarkFast(options: Seeds): Generator<Figure> {
  for (const [name, ridge] of [
    ["N", N],
    ["√N", ROOT_N],
  ] as const) {
    const runs = seedsOf(options, 10).map((seed) => {
      const trial = { parameters: { seed }, ridge, smooth: ROOT_N, gap: 2e-5, timeLimit: 20 };
      return runTrial("solveSynthetic", { ...trial, methods: ["fast", "exact"] });
    });
    // Against the proven bound, so the figure holds even if `exact` missed the optimum.
    const excess = Math.max(...runs.map(([fast, exact]) => fast.objective / exact.bound - 1));
    const times = runs.map(([fast]) => fast.seconds);
    yield {
      work: `\`fast\` on the default synthetic, ridge ${name}`,
      measured: `within ${percent(excess)}; median ${seconds(median(times))}, slowest ${seconds(Math.max(...times))}`,
    };
  }
}
