import fc from "fast-check";
import { expect, test } from "vitest";
import { dualBound, findViolation, objectiveAt } from "../src/core.js";
import { ProgramState, tighten } from "../src/index.js";

const three = (min: number, max: number) =>
  fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });

/** Two integer columns and a continuous one, all within [−2, 2], under three one-sided rows. */
const programs = fc
  .record({
    costs: three(-5, 5),
    lower: three(-2, 0),
    upper: three(0, 2),
    rows: fc.tuple(three(-30, 30), three(-9, 9), three(-3, 3)),
    sides: three(-20, 20),
    senses: three(0, 1),
  })
  .map(
    ({ costs, lower, upper, rows, sides, senses }) =>
      new ProgramState({
        columns: costs.map((cost, j) => ({
          cost,
          lower: lower[j],
          upper: upper[j],
          integer: j < 2,
        })),
        rows: rows.map((values, i) => ({
          indices: [0, 1, 2],
          values,
          lower: senses[i] ? sides[i] : -Infinity,
          upper: senses[i] ? Infinity : sides[i],
        })),
      }),
  );

const steps = [-2, -1, 0, 1, 2];
const grid = steps.flatMap((a) =>
  steps.flatMap((b) => [...steps, -0.5, 0.25].map((c) => Float64Array.of(a, b, c))),
);
const feasibleIn = (program: Parameters<typeof findViolation>[0]) =>
  grid.filter((point) => !findViolation(program, point, 0));

test("tightening keeps exactly the integer points", () => {
  const property = fc.property(programs, (program) => {
    expect(feasibleIn(tighten(program))).toEqual(feasibleIn(program));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("tightening caps a steep cut at its height", () => {
  const binary = { cost: 0, lower: 0, upper: 1, integer: true };
  const program = new ProgramState({
    columns: [binary, binary, { cost: 1, lower: 0, upper: Infinity }],
    rows: [{ indices: [0, 1, 2], values: [1e12, 0.5, 1], lower: 3, upper: Infinity }],
  });
  expect(tighten(program).rows[0]).toMatchObject({ values: [3, 0.5, 1], lower: 3 });
});

test("any prices give a bound below every feasible point", () => {
  const property = fc.property(programs, three(-4, 4), (program, prices) => {
    const least = Math.min(...feasibleIn(program).map((point) => objectiveAt(program, point)));
    expect(dualBound(program, Float64Array.from(prices))).toBeLessThanOrEqual(least);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test("prices prove nothing if they leave an unbounded column downhill", () => {
  const program = new ProgramState({
    columns: [{ cost: 1, lower: 0, upper: Infinity }],
    rows: [{ indices: [0], values: [1], lower: 2, upper: Infinity }],
  });
  expect(dualBound(program, Float64Array.of(1))).toBe(2);
  expect(dualBound(program, Float64Array.of(1.001))).toBe(-Infinity);
});
