import { openMaster, ProgramState, type Program } from "@slowvary/master";
import { findViolation, objectiveAt } from "@slowvary/master/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { certifyInfeasible, certifyOptimum, certifyUnbounded } from "../src/certify.js";
import { ts } from "../src/index.js";

const at = (...values: number[]) => Float64Array.from(values);

// The library's own presolve gets such programs wrong, and its solutions leave out zeros.
test("integer programs with negative bounds match enumeration", async () => {
  const three = (min: number, max: number) =>
    fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
  const steps = [-3, -2, -1, 0, 1, 2];
  const grid = steps.flatMap((a) => steps.flatMap((b) => steps.map((c) => at(a, b, c))));
  const rows = fc.array(
    fc.record({ values: three(-6, 6), lower: fc.integer({ min: -12, max: 4 }), width: fc.nat(15) }),
    { maxLength: 3 },
  );

  const property = fc.asyncProperty(
    three(-5, 5),
    three(-3, 0),
    rows,
    async (costs, lower, drawn) => {
      const program: Program = {
        columns: costs.map((cost, j) => ({
          cost,
          lower: lower[j],
          upper: lower[j] + 2,
          integer: true,
        })),
        rows: drawn.map((row) => ({ ...row, indices: [0, 1, 2], upper: row.lower + row.width })),
      };
      const state = new ProgramState(program);
      const feasible = grid.filter((point) => !findViolation(state, point, 0));
      const { objective = Infinity } = await (await openMaster(ts, program)).solve();
      expect(objective).toBe(Math.min(...feasible.map((point) => objectiveAt(state, point))));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

// The library's own search hands back a fractional point when it is stopped.
test("a stopped search returns an accepted point and a true bound", async () => {
  const weights = [31, 47, 59, 61, 73, 89, 97, 101, 113, 127, 131, 149];
  const program: Program = {
    columns: weights.map((weight) => ({ cost: -weight - 10, lower: 0, upper: 1, integer: true })),
    rows: [{ indices: [...weights.keys()], values: weights, lower: -Infinity, upper: 500 }],
  };
  const optimum = (await (await openMaster(ts, program)).solve()).objective!;
  const stop = new AbortController();
  const lazyCuts = () => (stop.abort(), []);

  const result = await (await ts.createModel(program)).solve({ signal: stop.signal, lazyCuts });
  expect(result.status).toBe("cancelled");
  expect(findViolation(new ProgramState(program), result.point!, 0)).toBeUndefined();
  expect(result.bound).toBeLessThan(optimum);
  expect(result.bound).toBeGreaterThan(-Infinity);
});

const ETA: Program = {
  columns: [
    { cost: 0, lower: 0, upper: 1, integer: true },
    { cost: 1, lower: -Infinity, upper: Infinity },
  ],
  rows: [],
};
const floor = { indices: [1], values: [1], lower: -2, upper: Infinity };

test("lazy cuts can bound an unbounded relaxation", async () => {
  const master = await openMaster(ts, ETA);
  const result = await master.solve({ lazyCuts: () => [floor] });
  expect(result).toMatchObject({ status: "optimal", objective: -2 });
});

test("a start must pass the lazy cuts", async () => {
  const master = await openMaster(ts, { ...ETA, rows: [{ ...floor, lower: -9 }] });
  const lazyCuts = (point: Float64Array) => (point[1] < -2 ? [floor] : []);
  expect((await master.solve({ start: at(0, -9), lazyCuts })).objective).toBe(-2);
});

test("the simplex is believed only with a certificate", () => {
  // Minimise x ≥ 0 with x ≥ 2.
  const lp = new ProgramState({
    columns: [{ cost: 1, lower: 0, upper: Infinity }],
    rows: [{ indices: [0], values: [1], lower: 2, upper: Infinity }],
  });
  expect(certifyOptimum(lp, at(2), at(1))).toMatchObject({ status: "optimal", bound: 2 });
  expect(certifyOptimum(lp, at(3), at(0.5))).toEqual({ status: "unproven", bound: 1 });
  expect(certifyOptimum(lp, at(1), at(0.5))).toEqual({ status: "unproven", bound: 1 });
  expect(certifyInfeasible(lp, at(1)).status).toBe("unproven");
  expect(certifyUnbounded(lp, at(2), at(-1)).status).toBe("unproven");
  lp.setBounds(at(0), at(1));
  expect(certifyInfeasible(lp, at(1)).status).toBe("infeasible");
});
