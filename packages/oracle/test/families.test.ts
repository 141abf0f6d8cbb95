import { familyCostOf, familyInstance, seeded } from "@slowvary/reference";
import { expect, test } from "vitest";
import { createGraph } from "@slowvary/problem";
import { everywhere, FAMILIES, familyCut, rowsOf, tangentAt } from "../src/core.js";
import { createOracle, InputError } from "../src/index.js";

const instances = Array.from({ length: 40 }, (_, seed) => familyInstance(seed));

function oracleOf({ family, vertices, edges, ridge, smooth, intercept, interceptSmooth = smooth }) {
  const own = vertices.map(({ X, y, weights, offsets }) => ({
    X: X.map((row) => row.slice(0, intercept)),
    y,
    weights,
    exposure: offsets?.map(Math.exp),
  }));
  const options = { family, ridge, smooth, ...(intercept !== undefined && { interceptSmooth }) };
  return createOracle({ vertices: own, edges }, options);
}

/** A z over all features, with any intercept on. */
function drawZ({ vertices, features, intercept }, random, values) {
  return Array.from({ length: vertices.length * features }, (_, i) =>
    i % features === intercept ? 1 : random.pick(values),
  );
}

const valueAt = ({ constant, gradient }, z) =>
  z.reduce((sum, on, i) => sum + on * gradient[i], constant);

test("the value is that of dense Newton, and its cut touches it there and lies below it elsewhere", () => {
  for (const [seed, instance] of instances.entries()) {
    const [oracle, random] = [oracleOf(instance), seeded(seed)];
    const shown = (all) => all.filter((_, i) => i % instance.features !== instance.intercept);
    const points = [
      [0, 1],
      [0, 1],
      [0, 0.01, 0.4, 1],
    ].map((values) => {
      const z = drawZ(instance, random, values);
      return { z: shown(z), ...familyCostOf(instance, z) };
    });
    for (const { z, objective, beta } of points) {
      const cut = oracle.evaluate(z);
      const slack = 1e-9 * (1 + objective);
      expect(Math.abs(cut.value - objective), instance.name).toBeLessThan(slack);
      expect(Math.abs(valueAt(cut, z) - objective), instance.name).toBeLessThan(slack);
      shown(beta.flat()).forEach((b, i) => expect(cut.coefficients[i]).toBeCloseTo(b, 3));
      expect(cut.intercepts?.length).toBe(instance.intercept && instance.vertices.length);
      for (const other of points)
        expect(valueAt(cut, other.z), instance.name).toBeLessThan(
          other.objective * (1 + 1e-9) + slack,
        );
    }
  }
});

test("a cut holds at any coefficients whatever", () => {
  let useful = 0;
  for (const [seed, instance] of instances.entries()) {
    const { vertices, features: D, edges } = instance;
    const random = seeded(seed);
    const regression = {
      ...instance,
      family: FAMILIES[instance.family],
      graph: createGraph(vertices.length, edges),
      rows: rowsOf(
        vertices.map((vertex) => ({ ...vertex, x: vertex.X.flat() })),
        D,
      ),
    };
    const support = everywhere([...Array(D).keys()], vertices.length);
    const z = drawZ(instance, random, [0, 1]);
    const { objective, beta } = familyCostOf(instance, z);
    for (const noise of [1e-3, 0.1, 3, 1e3]) {
      const coefficients = Float64Array.from(beta.flat(), (b) => b + noise * random.normal());
      const bound = valueAt(
        familyCut(regression, tangentAt(regression, { support, coefficients }, support)),
        z,
      );
      expect(bound, instance.name).toBeLessThan(objective + 1e-10 * (1 + objective));
      if (bound > 0.9 * objective) useful++;
    }
  }
  expect(useful).toBeGreaterThan(30);
});

test.each([
  [{ y: [0, 2] }, { family: "binomial" }, "vertices[0].y[1] must be from 0 to 1"],
  [{ y: [-1, 2] }, { family: "poisson" }, "vertices[0].y[0] must be 0 or more"],
  [{ exposure: [1, 0] }, { family: "poisson" }, "vertices[0].exposure[1] must be above 0"],
  [{ exposure: [1, 1] }, { family: "binomial" }, "exposure is for poisson"],
  [{ weights: [1] }, { family: "binomial" }, "vertices[0].weights has 1 values"],
  [{ gram: [[1]] }, { family: "binomial" }, "needs its rows"],
  [{}, { family: "poisson", shift: "even" }, "shift needs a quadratic loss"],
  [{}, { interceptSmooth: 1 }, "interceptSmooth needs the family"],
  [{}, { family: "gamma" }, '"gamma"'],
])("refuses %j with %j", (vertex, options, message) => {
  const create = () =>
    createOracle({ vertices: [{ X: [[1], [2]], y: [0, 1], ...vertex }] }, { ridge: 1, ...options });
  expect(create).toThrow(InputError);
  expect(create).toThrow(message);
});
