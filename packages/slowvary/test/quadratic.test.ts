import { seeded } from "@slowvary/reference";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { InputError, minimizeSparseQuadratic } from "../src/index.js";

function randomQuadratic(seed) {
  const random = seeded(seed);
  const n = 2 + random.below(6);
  // Of low rank, with a target outside its range: no regression has this form.
  const root = new Matrix(
    Array.from({ length: 1 + random.below(n) }, () => Array.from({ length: n }, random.normal)),
  );
  const constraints = Array.from({ length: random.below(3) }, () => ({
    coefficients: Array.from({ length: n }, () => random.below(4) - 1),
    ...random.pick([{ upper: 1 }, { lower: 2 }, { lower: 1, upper: 1 }]),
  }));
  const b = Array.from({ length: n }, random.normal);
  return {
    M: root.transpose().mmul(root),
    b,
    ridge: random.pick([0.3, 2]),
    limit: random.below(5),
    constraints,
  };
}

function admits({ b, limit, constraints }, support) {
  return (
    support.length <= Math.min(limit, b.length) &&
    constraints.every(({ coefficients, lower = -Infinity, upper = Infinity }) => {
      const total = support.reduce((sum, i) => sum + coefficients[i], 0);
      return total >= lower && total <= upper;
    })
  );
}

function bruteForce(problem) {
  const { M, b, ridge } = problem;
  let least = Infinity;
  for (let mask = 0; mask < 1 << b.length; mask++) {
    const S = [...b.keys()].filter((i) => (mask >> i) & 1);
    if (!admits(problem, S)) continue;
    const target = mask && Matrix.columnVector(S.map((i) => b[i]));
    least = Math.min(
      least,
      mask && -target.dot(solve(M.selection(S, S).add(Matrix.eye(S.length).mul(ridge)), target)),
    );
  }
  return least;
}

describe.each(["highs", "glpk", "ts"])("on %s", (backend) => {
  test("matches brute force, and knows when the constraints admit nothing", async () => {
    const statuses = new Set();
    for (let seed = 0; seed < 60; seed++) {
      const problem = randomQuadratic(seed);
      const least = bruteForce(problem);
      const result = await minimizeSparseQuadratic(problem, {
        backend,
        gap: 1e-6,
        timeLimit: Infinity,
      });
      statuses.add(result.status);
      if (least === Infinity) {
        expect(result).toMatchObject({ status: "infeasible", x: null, objective: null });
        continue;
      }
      const x = Matrix.columnVector(result.x);
      const objective =
        x.dot(problem.M.mmul(x)) +
        problem.ridge * x.dot(x) -
        2 * x.dot(Matrix.columnVector(problem.b));
      expect(result.status).toBe("optimal");
      expect(admits(problem, result.support)).toBe(true);
      expect(result.objective).toBeCloseTo(objective, 9);
      expect(result.objective).toBeLessThanOrEqual(least + 1e-6 * Math.abs(least) + 1e-12);
      expect(result.bound).toBeLessThanOrEqual(least + 1e-9);
      expect(result.gap).toBeLessThanOrEqual(1e-6);
    }
    expect(statuses.size).toBe(2);
  });
});

const good = {
  M: [
    [1, 0],
    [0, 1],
  ],
  b: [1, 2],
  ridge: 1,
  limit: 1,
};
test.each([
  [
    {
      M: [
        [1, 2],
        [2, 1],
      ],
    },
    /M must be positive semidefinite/,
  ],
  [{ M: [[1, 0]] }, /M has 1 rows, but must have 2/],
  [{ limit: 1.5 }, /limit must be a whole number/],
  [{ constraints: [{ coefficients: [1] }] }, /coefficients has 1 values, but must have 2/],
  [
    { constraints: [{ coefficients: [1, 1], lower: 2, upper: 1 }] },
    /upper must be a number not below lower/,
  ],
])("refuses %j", async (change, message) => {
  const call = minimizeSparseQuadratic({ ...good, ...change });
  await expect(call).rejects.toThrow(InputError);
  await expect(call).rejects.toThrow(message);
});
