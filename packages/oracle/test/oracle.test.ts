import { denseForm, objectiveOf, oracleCases, randomInstance, seeded } from "@slowvary/reference";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { createOracle, InputError } from "../src/index.js";

const close = (actual, expected, tolerance = 1e-9) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(
    tolerance * Math.max(1, Math.abs(expected)),
  );

const forms = {
  arrays: (vertex) => vertex,
  Matrix: ({ X, y }) => ({ X: new Matrix(X), y: Matrix.columnVector(y) }),
  statistics({ X, y }) {
    const transposed = new Matrix(X).transpose();
    return {
      gram: transposed.mmul(new Matrix(X)),
      xy: transposed.mmul(Matrix.columnVector(y)).to1DArray(),
      yy: y.reduce((sum, value) => sum + value * value, 0),
    };
  },
};

describe.each(Object.keys(forms))("from %s", (form) => {
  test.each(oracleCases())(
    "matches the reference: $name",
    ({ vertices, edges, ridge, smooth, points }) => {
      const oracle = createOracle(
        { vertices: vertices.map(forms[form]), edges },
        { ridge, smooth },
      );
      for (const point of points) {
        const { value, gradient } = oracle.evaluate(point.z);
        close(value, point.value);
        point.gradient.forEach((expected, i) => close(gradient[i], expected));
      }
    },
  );
});

test("a shift keeps binary values, raises the others, and its cuts lie below the cost", () => {
  let raised = 0;
  for (let seed = 0; seed < 150; seed++) {
    const instance = randomInstance(seed);
    const { ridge, smooth, features: D, vertices } = instance;
    const plain = createOracle(instance, { ridge, smooth });
    const shifted = createOracle(instance, { ridge, smooth, shift: "even" });
    const random = seeded(seed);
    const draw = (pick) => Array.from({ length: vertices.length * D }, pick);
    const binary = draw(() => random.below(2));
    const fractional = draw(() => random.pick([0, 1, random.uniform(), random.uniform()]));
    const slack = 1e-9 * denseForm(instance).yy;

    const { value, coefficients } = shifted.evaluate(binary);
    const beta = vertices.map((_, t) => coefficients.subarray(t * D));
    expect(Math.abs(value - objectiveOf(instance, beta))).toBeLessThanOrEqual(slack);
    expect(Math.abs(value - plain.evaluate(binary).value)).toBeLessThanOrEqual(slack);

    const cut = shifted.evaluate(fractional);
    const at = (z) => z.reduce((sum, zi, i) => sum + zi * cut.gradient[i], cut.constant);
    expect(Math.abs(at(fractional) - cut.value)).toBeLessThanOrEqual(slack);
    expect(at(binary)).toBeLessThanOrEqual(value + slack);
    const rise = cut.value - plain.evaluate(fractional).value;
    expect(rise).toBeGreaterThanOrEqual(-slack);
    if (rise > 1e3 * slack) raised++;
  }
  expect(raised).toBeGreaterThan(30);
});

test("a given shift matches the dense formula", () => {
  const [instance] = oracleCases();
  const { ridge, smooth, points } = instance;
  const { Q, mu, yy } = denseForm(instance);
  const shift = mu.map((_, i) => (-ridge * (i % 4)) / 5);
  const delta = Matrix.diag(shift.map((e) => ridge + e));
  for (const { z } of points) {
    const [Z, m] = [Matrix.diag(z), Matrix.columnVector(mu)];
    const beta = solve(Z.mmul(new Matrix(Q).sub(delta)).add(delta), Z.mmul(m));
    close(createOracle(instance, { ridge, smooth, shift }).evaluate(z).value, yy - m.dot(beta));
  }
});

test("handles 200,000 coefficients, whose dense matrix would not fit in memory", () => {
  const [T, D] = [10_000, 20];
  const row = Array.from({ length: D }, (_, d) => (d === 0 ? 1 : 0));
  const vertices = Array.from({ length: T }, () => ({ X: [row], y: [2] }));
  const edges = vertices.slice(1).map((_, t) => [t, t + 1]);
  const z = vertices.flatMap(() => row);
  // Identical vertices do not pull on each other: each has β = 1 and costs 1 + 1.
  close(createOracle({ vertices, edges }, { ridge: 1, smooth: 5 }).evaluate(z).value, 2 * T);
});

const rows = { X: [[1, 2]], y: [1] };
test.each([
  [() => createOracle({ vertices: [rows] }, { ridge: 0 }), /ridge must be .* above 0, but is 0/],
  [() => createOracle({ vertices: [rows] }, { ridge: 1, smoth: 1 }), /Unknown option "smoth"/],
  [() => createOracle({ vertices: [rows] }, { ridge: 1 }).evaluate([1]), /z has 1 values/],
  [() => createOracle({ vertices: [rows] }, { ridge: 1 }).evaluate([1, 2]), /z\[1\] .* is 2/],
  [
    () => createOracle({ vertices: [rows] }, { ridge: 1, shift: [0.5, 0] }),
    /too large at vertex 0/,
  ],
  [() => createOracle({ vertices: [rows] }, { ridge: 1, shift: [-1, 0] }), /above −ridge/],
  [
    () =>
      createOracle(
        {
          vertices: [
            {
              gram: [
                [1, 2],
                [2, 1],
              ],
              xy: [1, 1],
              yy: 9,
            },
          ],
        },
        { ridge: 1 },
      ),
    /gram must be positive semidefinite/,
  ],
  [
    () =>
      createOracle(
        {
          vertices: [
            {
              gram: [
                [1, 0],
                [0.5, 1],
              ],
              xy: [1, 1],
              yy: 9,
            },
          ],
        },
        { ridge: 1 },
      ),
    /gram must be symmetric/,
  ],
])("refuses bad input %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
