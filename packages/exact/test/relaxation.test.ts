import { highs } from "@slowvary/master-highs";
import { cutAt, evaluate, plainDelta } from "@slowvary/oracle/core";
import { createGraph } from "@slowvary/problem";
import { optimumOf, seeded } from "@slowvary/reference";
import { Proof } from "@slowvary/search";
import { expect, test } from "vitest";
import { FREE, OFF, ON, Region } from "../src/region.js";
import { EdgeFlow } from "../src/relaxation/flow.js";
import { fixByReducedCost, priceCut } from "../src/relaxation/pricing.js";
import { Relaxation } from "../src/relaxation/relaxation.js";
import { Unbudgeted } from "../src/unbudgeted/unbudgeted.js";
import { branchAndBound } from "../src/tree.js";
import {
  expectSound,
  idleProof,
  instanceOf,
  leastIn,
  problemOf,
  randomRegion,
  slackOf,
} from "./regions.js";

test("a balanced flow gives the minimum cut", () => {
  for (let seed = 0; seed < 300; seed++) {
    const { vertices, edges } = instanceOf(seed);
    const random = seeded(seed);
    const r = Float64Array.from(vertices, random.normal);
    const state = Uint8Array.from(vertices, () => random.pick([FREE, FREE, FREE, ON, OFF]));
    const price = random.pick([0, 0.1, 0.5, 3]);
    let least = Infinity;
    for (let mask = 0; mask < 1 << r.length; mask++) {
      const on = (t) => (mask >> t) & 1;
      if (state.some((s, t) => s === (on(t) ? OFF : ON))) continue;
      const cut = edges.filter(([s, t]) => on(s) !== on(t)).length;
      least = Math.min(
        least,
        r.reduce((sum, cost, t) => sum + cost * on(t), price * cut),
      );
    }
    new EdgeFlow(createGraph(r.length, edges)).balance(r, state, price);
    const term = (cost, t) => (state[t] === ON ? cost : state[t] === OFF ? 0 : Math.min(0, cost));
    expect(r.map(term).reduce((a, b) => a + b)).toBeCloseTo(least, 9);
  }
});

test("a cut at any point, under any prices, bounds a region, and so do its reduced costs", () => {
  let fixed = 0;
  for (let seed = 0; seed < 400; seed++) {
    const instance = instanceOf(seed);
    const problem = problemOf(instance);
    const random = seeded(seed);
    const region = randomRegion(problem, random);
    if (!region) continue;
    const delta = plainDelta(problem);
    const z = delta.map((_, i) => (region.state[i] === ON ? 1 : random.uniform()));
    const gamma = evaluate(problem, delta, z).coefficients.map(
      (b) => b * (1 + 0.01 * random.normal()),
    );
    const price = () => random.pick([0, 1e6, 1e8]) * random.uniform() * slackOf(instance);
    const prices = {
      local: Float64Array.from(problem.vertices, price),
      global: price(),
      changes: price(),
    };
    const priced = priceCut(problem, cutAt(problem, delta, gamma), prices, region);
    const { inside } = leastIn(instance, region);
    expect(priced.bound).toBeLessThanOrEqual(inside + slackOf(instance));

    // With the cutoff just above the region's best, fixing must keep that support.
    const before = region.state.slice();
    if (!(inside < Infinity) || slackOf(instance) === 0) continue;
    fixByReducedCost({ cutoff: inside + 10 * slackOf(instance), discard() {} }, region, priced);
    expect(leastIn(instance, region).inside).toBeLessThanOrEqual(inside + slackOf(instance));
    if (region.state.some((s, i) => s !== before[i])) fixed++;
  }
  expect(fixed).toBeGreaterThan(20);
});

test("the unbudgeted bound is the optimum without budgets", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const instance = instanceOf(seed);
    const problem = problemOf(instance);
    const node = { region: new Region(problem), bound: -Infinity, warm: null };
    const { bound } = await new Unbudgeted(new Proof(problem, { gap: 0 })).bound(node, () => {});
    const all = {
      local: 99,
      global: 99,
      changes: 0,
      required: [...Array(instance.features).keys()],
    };
    expect(Math.abs(bound - optimumOf({ ...instance, ...all }))).toBeLessThanOrEqual(
      slackOf(instance),
    );
  }
});

test("the optimised relaxation bounds a region", async () => {
  let useful = 0;
  for (let seed = 0; seed < 150; seed++) {
    const instance = instanceOf(seed);
    const problem = problemOf(instance);
    const region = randomRegion(problem, seeded(seed));
    if (!region || problem.local === 0 || slackOf(instance) === 0) continue;
    const { inside } = leastIn(instance, region);
    const proof = idleProof(problem);
    const relaxation = new Relaxation(proof, highs, plainDelta(problem));
    relaxation.start();
    const all = [...region.state.keys()].filter((i) => region.state[i] !== OFF);
    const warm = { atoms: [{ indices: all, values: all.map(() => 1), penalty: 0 }], weights: [1] };
    const { bound } = await relaxation.bound({ region, bound: -Infinity, warm }, () => {});
    relaxation.dispose();
    expect(bound).toBeLessThanOrEqual(inside + slackOf(instance));
    if (bound > 0.5 * inside) useful++;
  }
  expect(useful).toBeGreaterThan(30);
});

test("branching on the relaxation alone proves the optimum, with no heuristic's help", async () => {
  for (let seed = 0; seed < 120; seed++) {
    const instance = instanceOf(seed);
    const problem = problemOf(instance);
    if (problem.local === 0) continue;
    const proof = new Proof(problem, { gap: 1e-7 });
    const relaxation = new Relaxation(proof, highs, plainDelta(problem));
    const solution = await proof.finish("optimal", async () => {
      const node = { region: new Region(problem), bound: 0, warm: relaxation.start() };
      const root = await relaxation.bound(node, (bound) => proof.raise(bound));
      await branchAndBound(proof, { work: 0, round: async () => {} }, relaxation, root);
    });
    relaxation.dispose();
    expectSound(instance, solution);
    expect(solution.bound).toBeGreaterThanOrEqual(
      optimumOf(instance) * (1 - 1e-7) - slackOf(instance),
    );
  }
});
