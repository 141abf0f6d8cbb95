import type { CheckedResult } from "../audit.js";
import type { Program, Row } from "../program.js";
import {
  atLeast,
  atMost,
  continuous,
  ensure,
  ensureOptimum,
  ensureValidBound,
  forSeeds,
  integer,
  withMaster,
  type Checks,
} from "./kit.js";

/** Minimise a convex function of binaries z, through cuts on a last column η. */
interface OuterApproximation {
  readonly program: Program;
  /** Every feasible z. */
  readonly supports: readonly number[][];
  value(z: ArrayLike<number>): number;
  tangent(z: ArrayLike<number>): Row;
}

const RESOLVES = 8;

export const outerChecks: Checks = {
  "random outer approximations, re-solved": (solver, rounds) =>
    forSeeds(rounds, async (random) => {
      const { program, supports, tangent } = randomProblem(random);
      // The height of the cuts so far at each support: the master's optimum is the least.
      const heights = supports.map(() => 0);
      await withMaster(solver, program, async (master) => {
        let z: ArrayLike<number> = supports[Math.floor(random() * supports.length)];
        for (let solve = 0; solve < RESOLVES; solve++) {
          const cut = tangent(z);
          master.addRows([cut]);
          supports.forEach((s, k) => (heights[k] = Math.max(heights[k], heightAt(cut, s))));
          const result: CheckedResult = await master.solve();
          ensureOptimum(result, Math.min(...heights));
          z = result.point!;
        }
      });
    }),
};

export const lazyChecks: Checks = {
  "random outer approximations, with lazy cuts": (solver, rounds) =>
    forSeeds(rounds, async (random) => {
      const { program, supports, value, tangent } = randomProblem(random);
      const optimum = Math.min(...supports.map(value));
      const lazyCuts = (point: Float64Array, bound: number): Row[] => {
        ensureValidBound(bound, optimum);
        return point.at(-1)! < value(point) - 1e-7 ? [tangent(point)] : [];
      };
      await withMaster(solver, program, async (master) => {
        ensureOptimum(await master.solve({ lazyCuts }), optimum);
        const { objective = NaN } = await master.solve();
        ensure(objective >= optimum - 1e-6, "The lazy cuts did not stay in the model.");
      });
    }),
};

/** Two or three vertices on a chain, under slowvary's three budgets. Slopes span 1e-20 to 1e12. */
function randomProblem(random: () => number): OuterApproximation {
  const below = (limit: number): number => Math.floor(random() * limit);
  const [vertices, features] = [2 + below(2), 2 + below(3)];
  const budgets = { local: 1 + below(features), global: 1 + below(features), changes: below(5) };
  const count = vertices * features;
  const steepness = 10 ** (5 * random());
  // A feature in far larger units has a huge slope where it is off, and a tiny one where it is on.
  const units = (): number => (random() < 0.05 ? 10 ** (8 * random()) : 1);
  const weights = Array.from({ length: 4 }, () =>
    Array.from({ length: count }, () => units() * steepness * random() ** 6),
  );

  // f(z) is the mean of 1 / (1 + w · z) over the weight vectors.
  const denominators = (z: ArrayLike<number>): number[] =>
    weights.map((w) => w.reduce((sum, weight, j) => sum + weight * z[j], 1));
  const value = (z: ArrayLike<number>): number =>
    denominators(z).reduce((sum, u) => sum + 1 / u, 0) / weights.length;

  const program = budgetProgram(vertices, features, budgets);
  return {
    program,
    supports: allSupports(vertices, features, budgets),
    value,
    tangent(z) {
      const u = denominators(z);
      const dense = program.columns.map((_, j) =>
        j < count ? weights.reduce((sum, w, k) => sum + w[j] / u[k] ** 2, 0) / weights.length : 0,
      );
      const side = dense.slice(0, count).reduce((sum, slope, j) => sum + slope * z[j], value(z));
      return atLeast(dense.with(-1, 1), side);
    },
  };
}

type Budgets = Record<"local" | "global" | "changes", number>;

/** Columns: z by vertex, then s a feature, w a feature and edge, and η. */
function budgetProgram(vertices: number, features: number, budgets: Budgets): Program {
  const count = vertices * features;
  const [firstS, firstW, eta] = [count, count + features, 2 * count];
  const columns = Array.from({ length: eta }, (_, j) =>
    j < count ? integer(0) : continuous(0, 0, 1),
  );
  const sum = (from: number, to: number, limit: number): Row =>
    atMost(
      columns.map((_, j) => Number(j >= from && j < to)),
      limit,
    );
  const link = (indices: number[], values: number[]): Row => ({
    indices,
    values,
    lower: -Infinity,
    upper: 0,
  });

  const rows = [sum(firstS, firstW, budgets.global), sum(firstW, eta, budgets.changes)];
  for (let j = 0; j < count; j++) {
    if (j % features === 0) rows.push(sum(j, j + features, budgets.local));
    rows.push(link([j, firstS + (j % features)], [1, -1]));
    if (j < features) continue;
    const edge = [j, j - features, firstW + j - features];
    rows.push(link(edge, [1, -1, -1]), link(edge, [-1, 1, -1]));
  }
  return { columns: [...columns, continuous(1)], rows };
}

function allSupports(vertices: number, features: number, budgets: Budgets): number[][] {
  const ones = (mask: number): number => (mask === 0 ? 0 : 1 + ones(mask & (mask - 1)));
  const supports: number[][] = [];
  for (let mask = 0; mask < 2 ** (vertices * features); mask++) {
    const sets = Array.from(
      { length: vertices },
      (_, t) => (mask >> (t * features)) % 2 ** features,
    );
    const changes = sets.slice(1).reduce((sum, set, t) => sum + ones(set ^ sets[t]), 0);
    const fits =
      sets.every((set) => ones(set) <= budgets.local) &&
      ones(sets.reduce((union, set) => union | set)) <= budgets.global &&
      changes <= budgets.changes;
    if (fits) supports.push(Array.from({ length: vertices * features }, (_, j) => (mask >> j) & 1));
  }
  return supports;
}

/** The least η that a cut allows at z. */
function heightAt({ indices, values, lower }: Row, z: readonly number[]): number {
  return indices.reduce((height, j, k) => height - values[k] * (z[j] ?? 0), lower);
}
