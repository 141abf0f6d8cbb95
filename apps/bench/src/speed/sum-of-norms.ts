import { seconds, type Figure } from "../figure.js";
import { runTrial } from "./processes.js";
import type { Seeds } from "./synthetic.js";

const N = 5000;
const TIME_LIMIT = 120;

/** The generator's random graph, with the first weights of the paper's grid. */
export function* benchmarkSumOfNorms({ firstSeed }: Seeds): Generator<Figure> {
  const penalties = ([1, 2] as const).flatMap((norm) =>
    [0, N].map((lasso) => ({ norm, lasso, smooth: Math.sqrt(N) })),
  );
  const outcomes = runTrial("solvePenalised", {
    parameters: { rows: N, vertices: 100, features: 200, seed: firstSeed },
    penalties,
    timeLimit: TIME_LIMIT,
  });
  for (const [k, { norm, lasso }] of penalties.entries()) {
    const { status, iterations, seconds: taken } = outcomes[k];
    yield {
      work: `\`sum-of-norms-l${norm}\`, T 100, D 200, smooth √N, ${lasso ? "lasso N" : "no lasso"}`,
      measured: `${status} after ${iterations} iterations, ${seconds(taken)}`,
    };
  }
}
