import { BackendError, openMaster, type MasterSolver } from "@slowvary/master";
import { fitInSlices } from "@slowvary/oracle/core";
import { meetsBudgets, smoothOf, supportOf, usedFeatures } from "@slowvary/problem";
import type { Problem, Solution, Support } from "@slowvary/problem";
import { Run, type RunOptions } from "@slowvary/search";

/** An LP value above this is a fraction to round up, not a solver's noise. */
const FRACTION = 1e-6;

/** The method `heuristic`: the paper's Algorithm 2. */
export function solveHeuristic(
  problem: Problem,
  options: RunOptions & { readonly backend: MasterSolver },
): Promise<Solution> {
  const run = new Run(problem, options);
  return run.finish("heuristic", () => scoreAndRound(run, options.backend));
}

/** Algorithm 2: score each feature alone, solve an LP on the scores, round up, and repair. */
export async function scoreAndRound(run: Run, backend: MasterSolver): Promise<void> {
  const { problem } = run;
  if (problem.local === 0) return;
  const scores = scoresOf(problem);
  const z = await solveRelaxation(run, backend, scores);
  const support = repair(problem, supportOf(z, problem.features, FRACTION), scores);
  run.offer(await run.through(fitInSlices(problem, support)));
}

/** The change in a vertex's loss from each feature alone, under the ridge + smooth · degree. */
function scoresOf(problem: Problem): Float64Array {
  const { features: D, vertices, graph, ridge } = problem;
  const scores = new Float64Array(graph.size * D);
  vertices.forEach(({ gram, xy }, t) => {
    xy.forEach((mu, d) => {
      const weight = ridge + smoothOf(problem, d) * graph.neighbours[t].length;
      scores[t * D + d] = (-mu * mu) / (gram[d * D + d] + weight);
    });
  });
  return scores;
}

/** The z that minimises the scores under the budgets, with exactly `local` at each vertex. */
async function solveRelaxation(
  run: Run,
  backend: MasterSolver,
  scores: Float64Array,
): Promise<Float64Array> {
  const { problem } = run;
  const { variables, rows, lower } = await run.constraints(problem.features);
  const scale = -scores.reduce((least, score) => Math.min(least, score), 0) || 1;
  const master = await openMaster(backend, {
    columns: Array.from({ length: variables }, (_, j) => ({
      cost: (scores[j] ?? 0) / scale,
      lower: lower(j),
      upper: 1,
    })),
    rows: rows.map((row, i) => (i < problem.graph.size ? { ...row, lower: row.upper } : row)),
  });
  try {
    const { status, point } = await run.awaiting(master.solve(run.limits));
    if (status === "time-limit" || status === "cancelled") run.stop(status);
    if (!point)
      throw new BackendError(backend.name, `it called an LP ${status} that has an optimum`);
    return point.subarray(0, scores.length);
  } finally {
    master.dispose();
  }
}

/** Drops the feature with the worst total score from every vertex, until the budgets hold. */
function repair(problem: Problem, rounded: Support, scores: Float64Array): Support {
  const totals = new Float64Array(problem.features);
  scores.forEach((score, i) => (totals[i % problem.features] += score));
  const optional = usedFeatures(rounded).filter((d) => !problem.required?.includes(d));
  let support = rounded;
  for (const worst of optional.sort((a, b) => totals[b] - totals[a])) {
    if (meetsBudgets(problem, support)) break;
    support = support.map((selected) => selected.filter((d) => d !== worst));
  }
  return support;
}
