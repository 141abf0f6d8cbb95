import * as reference from "@slowvary/reference";
import { expect, test } from "vitest";
import { createOracle, InputError } from "../src/index.js";

test("at any weights and scales, the cost and the cut are right or refused", () => {
  let answered = 0;
  for (let seed = 0; seed < 400; seed++) {
    const instance = { ...reference.extremeInstance(seed), weights: undefined };
    if (instance.intercept !== undefined) continue;
    const { vertices, edges, ridge, smooth, name } = instance;
    const random = reference.seeded(seed);
    const draw = (): number[] =>
      Array.from({ length: 3 * vertices.length }, () => Math.min(1, random.below(4)));
    const least = (z: number[]): number =>
      reference.exactLeast(
        instance,
        [...z.keys()].filter((i) => z[i]),
      );
    const [z, other] = [draw(), draw()];
    let result;
    try {
      result = createOracle({ vertices, edges }, { ridge, smooth }).evaluate(z);
    } catch (error) {
      expect(error, name).toBeInstanceOf(InputError);
      continue;
    }
    answered++;
    const { value, constant, gradient } = result;
    const slack = 1e-9 * least([]);
    expect(Math.abs(value - least(z)), name).toBeLessThanOrEqual(2e-6 * value + slack);
    for (const point of [z, other]) {
      const cut = point.reduce((sum, on, i) => sum + on * gradient[i], constant);
      expect(cut, name).toBeLessThanOrEqual(least(point) * (1 + 2e-6) + slack);
    }
  }
  expect(answered).toBeGreaterThan(180);
});

test("a smoothing of 1e12 gives the constant model to full precision, and 1e18 is refused", () => {
  const random = reference.seeded(3);
  const vertices = [0, 1, 2].map(() => {
    const X = Array.from({ length: 30 }, () => [random.normal(), random.normal()]);
    return { X, y: X.map(([a, b]) => a - b + random.normal()) };
  });
  const edges: [number, number][] = [
    [0, 1],
    [1, 2],
  ];
  const instance = {
    ...reference.randomInstance(0),
    vertices,
    edges,
    features: 2,
    ridge: 1,
    smooth: 1e12,
  };
  const { value } = createOracle({ vertices, edges }, { ridge: 1, smooth: 1e12 }).evaluate([
    1, 1, 1, 1, 1, 1,
  ]);
  expect(value / reference.exactLeast(instance, [0, 1, 2, 3, 4, 5])).toBeCloseTo(1, 12);
  expect(() => createOracle({ vertices, edges }, { ridge: 1, smooth: 1e18 })).toThrow(
    /smooth outweighs/,
  );
});
