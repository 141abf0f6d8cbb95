import { plainDelta, ridgeAt } from "@slowvary/oracle/core";
import { seeded } from "@slowvary/reference";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { Region } from "../src/region.js";
import { aimShift } from "../src/shift/aim.js";
import { Shifts } from "../src/shift/shifts.js";
import { Threads } from "../src/threads.js";
import { idleProof, instanceOf, problemOf } from "./regions.js";

test("every shift leaves a positive semidefinite matrix, on singular Gram matrices too", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const problem = problemOf(instanceOf(seed));
    const D = problem.features;
    const proof = idleProof(problem);
    const shifts = new Shifts(proof, new Threads(proof, 1));
    const random = seeded(seed);
    const [region, plain] = [new Region(problem), plainDelta(problem)];
    const aimed = await shifts.aim(
      region,
      plain,
      plain.map(random.uniform),
      plain.map(random.normal),
    );
    for (const delta of [plain, await shifts.even(region), aimed]) {
      expect(Math.min(...delta)).toBeGreaterThan(0);
      problem.vertices.forEach(({ gram }, t) => {
        const size = (d) => Math.sqrt(gram[d * D + d] + ridgeAt(problem, t, d));
        const rest = Matrix.from1DArray(D, D, gram).apply(function (i, j) {
          const own = i === j ? ridgeAt(problem, t, i) - delta[t * D + i] : 0;
          this.set(i, j, (this.get(i, j) + own) / size(i) / size(j));
        });
        const { realEigenvalues } = new EigenvalueDecomposition(rest, { assumeSymmetric: true });
        expect(Math.min(...realEigenvalues)).toBeGreaterThan(-1e-13);
      });
    }
  }
});

test("the aimed shift is near its optimum, however it is sliced", () => {
  // A duplicated pair holds δ near the ridge for itself, but must not hold back the third feature.
  const input = {
    gram: Float64Array.of(9, 9, 0, 9, 9, 0, 0, 0, 50),
    ridges: Float64Array.of(1, 1, 1),
  };
  const weights = Float64Array.of(1, 1, 51);
  let sliced;
  while (!sliced?.done) sliced = aimShift({ ...input, weights, mostSteps: 1, resume: sliced });
  for (const { delta } of [aimShift({ ...input, weights, mostSteps: 24 }), sliced]) {
    [1, 1, 51].forEach((most, d) => {
      expect(delta[d]).toBeGreaterThan(0.8 * most);
      expect(delta[d]).toBeLessThan(most);
    });
  }
});
