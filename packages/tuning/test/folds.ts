import { graphOfKind, momentsOfRows } from "@slowvary/problem";
import { seeded } from "@slowvary/reference";
import { solveFast, solveNear } from "@slowvary/search";
import { createFold, tuneBudgets } from "../src/index.js";

/** Rows on a chain. `slopes(t)` gives a vertex's first coefficients, and `level(t)` its intercept. */
export function rowsOf({
  vertices = 4,
  rows = 100,
  features = 8,
  common = 0,
  noise = 1,
  seed = 1,
  slopes,
  level = () => 0,
}) {
  const random = seeded(seed);
  return Array.from({ length: vertices }, (_, t) => {
    const X = Array.from({ length: rows }, () => {
      const factor = common * random.normal();
      return Array.from({ length: features }, () => factor + random.normal());
    });
    const beta = slopes(t);
    return {
      X,
      y: X.map((row) =>
        beta.reduce((sum, b, d) => sum + b * row[d], level(t) + noise * random.normal()),
      ),
    };
  });
}

/** Each vertex's rows that are, or are not, in one of five folds. */
export function partOf(vertices, fold, heldOut) {
  return vertices.map(({ X, y }, t) => {
    const keep = (_, n) => ((n + t) % 5 === fold) === heldOut;
    return { X: X.filter(keep), y: y.filter(keep) };
  });
}

export function foldsOf(vertices, { intercept = "none", heldOutFrom = vertices } = {}) {
  const D = vertices[0].X[0].length;
  const momentsOf = (part) => part.map((rows) => momentsOfRows("rows", rows, D));
  return [0, 1, 2, 3, 4].map((fold) => {
    const [own, heldOut] = [partOf(vertices, fold, false), partOf(heldOutFrom, fold, true)];
    const training = {
      features: Array.from({ length: D }, (_, d) => `x${d}`),
      graph: graphOfKind("chain", vertices.length),
      moments: momentsOf(own),
      counts: own.map(({ y }) => y.length),
      included: [],
    };
    const count = heldOut.reduce((sum, { y }) => sum + y.length, 0);
    return createFold({ training, heldOut: momentsOf(heldOut), count }, "none", intercept);
  });
}

/** The tuning's result, with each batch of jobs that went to the swap search. */
export async function tuned(folds, options = {}) {
  const batches = [];
  const fitMany = (jobs) => {
    batches.push(jobs);
    return Promise.all(
      jobs.map(({ problem, start }) => (start ? solveNear(problem, start) : solveFast(problem))),
    );
  };
  return {
    ...(await tuneBudgets(folds, { grid: {}, prefer: "smallest", fitMany, ...options })),
    batches,
  };
}
