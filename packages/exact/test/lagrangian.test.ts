import { plainDelta } from "@slowvary/oracle/core";
import { createGraph } from "@slowvary/problem";
import { abortsAfter, optimumOf, seeded } from "@slowvary/reference";
import { Proof } from "@slowvary/search";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { FREE, OFF, ON, Region } from "../src/region.js";
import { Shifts } from "../src/shift/shifts.js";
import { ComponentPiece, listSets } from "../src/lagrangian/component-piece.js";
import { coverGraph } from "../src/lagrangian/cover.js";
import { LikelyCoefficients } from "../src/lagrangian/likely.js";
import { LagrangianNode } from "../src/lagrangian/lagrangian-node.js";
import { LagrangianDecomposition } from "../src/lagrangian/decomposition.js";
import { TrailPiece } from "../src/lagrangian/trail-piece.js";
import { Threads } from "../src/threads.js";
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

test("a cover holds each edge once, and each vertex", () => {
  const random = seeded(2);
  for (let trial = 0; trial < 200; trial++) {
    const T = 1 + random.below(70);
    const pairs = Array.from({ length: random.below(4 * T) }, () => [
      random.below(T),
      random.below(T),
    ]);
    const graph = createGraph(
      T,
      pairs.filter(([s, t]) => s !== t),
    );
    const subgraphs = coverGraph(graph);
    const names = (edges) => edges.map((edge) => [...edge].sort().join()).sort();
    const covered = subgraphs.flatMap(({ vertices, edges }) =>
      edges.map((edge) => edge.map((i) => vertices[i])),
    );
    expect(names(covered)).toEqual(names(graph.edges));
    expect(new Set(subgraphs.flatMap(({ vertices }) => vertices)).size).toBe(T);
  }
});

test.each(["trail", "component"])("a %s piece matches the dense formula, soft and hard", (kind) => {
  const random = seeded(4);
  for (let trial = 0; trial < 100; trial++) {
    const n = 1 + random.below(6);
    const vertices = [...Array(n).keys()];
    const edges = vertices.flatMap((i) =>
      vertices
        .filter((j) => (kind === "trail" ? j === i + 1 : j > i && random.below(2)))
        .map((j) => [i, j]),
    );
    const draw = (value) => Float64Array.from(vertices, value);
    const [delta, a, pi] = [
      draw(() => 0.1 + random.uniform()),
      draw(random.normal),
      draw(random.normal),
    ];
    const [smooth, change, use] = [random.pick([0, 0.5, 20]), random.uniform(), random.normal()];
    const state = Uint8Array.from(vertices, () => random.pick([FREE, FREE, FREE, ON, OFF]));
    const Q = Matrix.diag([...delta]);
    for (const [i, j] of edges) {
      Q.set(i, j, -smooth)
        .set(j, i, -smooth)
        .set(i, i, Q.get(i, i) + smooth)
        .set(j, j, Q.get(j, j) + smooth);
    }
    const options = [];
    for (let mask = 0; mask < 1 << n; mask++) {
      const U = vertices.filter((i) => (mask >> i) & 1);
      if (state.some((s, i) => s === (U.includes(i) ? OFF : ON))) continue;
      const beta = mask
        ? inverse(Q.selection(U, U))
            .mmul(Matrix.columnVector(U.map((i) => a[i])))
            .to1DArray()
        : [];
      const cut = edges.filter(([i, j]) => U.includes(i) !== U.includes(j)).length;
      const cost = U.reduce(
        (sum, i, k) => sum + pi[i] - a[i] * beta[k],
        change * cut + (mask ? use : 0),
      );
      options.push({ U, beta, cut, cost });
    }

    const piece =
      kind === "trail"
        ? new TrailPiece(delta, smooth)
        : new ComponentPiece(listSets({ vertices, edges }, 99), delta, smooth);
    piece.restrict(state);
    const means = new Float64Array(4 * n);
    expect(piece.evaluate(a, pi, change, use, 0, means)).toBeCloseTo(
      Math.min(...options.map((o) => o.cost)),
      9,
    );
    const soft = -Math.log(options.reduce((sum, { cost }) => sum + Math.exp(-cost), 0));
    const mean = (value) => options.reduce((sum, o) => sum + value(o) * Math.exp(soft - o.cost), 0);
    expect(piece.evaluate(a, pi, change, use, 1, means)).toBeCloseTo(soft, 7);
    expect(piece.changes).toBeCloseTo(
      mean((o) => o.cut),
      3,
    );
    expect(piece.used).toBeCloseTo(
      mean((o) => +(o.U.length > 0)),
      3,
    );
    for (const i of vertices) {
      expect(means[4 * i]).toBeCloseTo(
        mean((o) => +o.U.includes(i)),
        3,
      );
      expect(means[4 * i + 1]).toBeCloseTo(
        mean((o) => o.beta[o.U.indexOf(i)] ?? 0),
        3,
      );
    }
  }
});

const covers = {
  "whole components": (graph) => coverGraph(graph),
  trails: (graph) => coverGraph(graph, 0),
  "single edges": ({ edges, neighbours }) => [
    ...edges.map((vertices) => ({ vertices, edges: [[0, 1]], isTrail: true })),
    ...neighbours.flatMap(({ length }, t) =>
      length ? [] : [{ vertices: [t], edges: [], isTrail: true }],
    ),
  ],
};

describe.each(Object.keys(covers))("the Lagrangian bound on %s", (cover) => {
  async function decompositionOf(proof, random) {
    const { problem } = proof;
    const threads = new Threads(proof, 1);
    const plain = plainDelta(problem);
    const aim = () =>
      new Shifts(proof, threads).aim(
        new Region(problem),
        plain,
        plain.map(random.uniform),
        plain.map(random.normal),
      );
    return new LagrangianDecomposition(
      proof,
      threads,
      random.below(2) ? plain : await aim(),
      covers[cover](problem.graph),
    );
  }

  function* cases(count) {
    for (let seed = 0; seed < count; seed++) {
      const instance = instanceOf(seed);
      const [problem, random] = [problemOf(instance), seeded(seed)];
      const region = randomRegion(problem, random);
      if (region && slackOf(instance) > 0)
        yield { instance, problem, random, region, ...leastIn(instance, region) };
    }
  }

  test("holds at random prices, with pieces for only some features", async () => {
    let near = 0;
    for (const { instance, problem, random, region, inside } of cases(300)) {
      const proof = idleProof(problem);
      const { coupling, search } = await decompositionOf(proof, random);
      for (let d = 0; d < problem.features; d++) if (random.below(4)) coupling.add(d);
      const noise = random.pick([0, 0.01, 0.3]) * Math.min(1, problem.ridge);
      const prices = coupling
        .extend(new Float64Array(2), new LikelyCoefficients(problem, proof.best))
        .map(
          (price) =>
            price * (1 + noise * random.normal()) +
            1e8 * slackOf(instance) * noise * random.normal(),
        );
      if (!coupling.limitsGlobal) prices[0] = 0;
      if (!coupling.limitsChanges) prices[1] = 0;
      const warm = {
        supports: problem.vertices.map(() => []),
        complete: problem.vertices.map(() => false),
      };
      const node = new LagrangianNode(
        proof,
        coupling,
        search,
        { region, bound: -Infinity, warm },
        () => {},
      );
      await node.refresh(prices, 0, "prove");
      expect(node.bound, instance.name).toBeLessThanOrEqual(inside + slackOf(instance));
      if (node.bound > 0.8 * inside) near++;
    }
    expect(near).toBeGreaterThan(30);
  });

  test("has the gradient that finite differences give", async () => {
    for (const { problem, random, region, inside } of cases(40)) {
      if (!(inside < Infinity) || problem.intercept !== undefined) continue;
      const proof = idleProof(problem);
      const decomposition = await decompositionOf(proof, random);
      const node = new LagrangianNode(
        proof,
        decomposition.coupling,
        decomposition.search,
        { region, bound: 0, warm: decomposition.start() },
        () => {},
      );
      const prices = decomposition.coupling.extend(
        new Float64Array(2),
        new LikelyCoefficients(problem, proof.best),
      );
      const tau = 0.1 * proof.best.objective;
      await node.refresh(prices, tau, "explore");
      const fixed = [!decomposition.coupling.limitsGlobal, !decomposition.coupling.limitsChanges];
      const unit = (i) =>
        i > 1 && (i - 2) % decomposition.coupling.blockSize < decomposition.coupling.slots
          ? Math.sqrt(tau * problem.ridge) * 1e-2
          : tau;
      const direction = prices.map((_, i) => (fixed[i] ? 0 : unit(i) * random.normal()));
      const at = (step) =>
        node.dual.evaluate(
          prices.map((price, i) => price + step * direction[i]),
          tau,
        );
      const difference = (at(1e-4) - at(-1e-4)) / 2e-4;
      at(0);
      const slope = node.dual.gradient().reduce((sum, g, i) => sum + g * direction[i], 0);
      expect(Math.abs(slope - difference)).toBeLessThan(1e-3 * (tau + Math.abs(slope)));
    }
  });

  test("holds at optimised prices and when stopped midway, and is often tight", async () => {
    let tight = 0;
    for (const { instance, problem, random, region, inside } of cases(120)) {
      const proof = idleProof(
        problem,
        random.below(3) ? {} : { signal: abortsAfter(random.below(150)) },
      );
      let best = -Infinity;
      await proof.finish("optimal", async () => {
        const decomposition = await decompositionOf(proof, random);
        await decomposition.bound(
          { region, bound: -Infinity, warm: decomposition.start() },
          (bound) => (best = bound),
        );
      });
      expect(best, instance.name).toBeLessThanOrEqual(inside + slackOf(instance));
      if (best > 0.97 * inside) tight++;
    }
    expect(tight).toBeGreaterThan(30);
  });

  test("proves the optimum by branching, with no heuristic's help", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const instance = instanceOf(seed);
      const proof = new Proof(problemOf(instance), { gap: 1e-7 });
      const solution = await proof.finish("optimal", async () => {
        const decomposition = await decompositionOf(proof, seeded(seed));
        const node = { region: new Region(proof.problem), bound: 0, warm: decomposition.start() };
        const root = await decomposition.bound(node, (bound) => proof.raise(bound));
        await branchAndBound(proof, { work: 0, round: async () => {} }, decomposition, root);
      });
      expectSound(instance, solution);
      expect(solution.bound).toBeGreaterThanOrEqual(
        optimumOf(instance) * (1 - 1e-7) - slackOf(instance),
      );
    }
  });
});
