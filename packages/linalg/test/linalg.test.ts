import { seeded } from "@slowvary/reference";
import { CholeskyDecomposition, inverse, Matrix, solve } from "ml-matrix";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const random = seeded(1);
const randomMatrix = (rows, columns) =>
  Matrix.zeros(rows, columns).apply(function (i, j) {
    this.set(i, j, random.normal());
  });
const flat = (matrix) => Float64Array.from(matrix.to1DArray());
const definite = (n) => {
  const x = randomMatrix(n + 2, n);
  return x.transpose().mmul(x).add(Matrix.eye(n));
};

function expectClose(actual, matrix) {
  const expected = flat(matrix);
  expect(actual.length).toBe(expected.length);
  const scale = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = expected.reduce((most, value, i) => Math.max(most, Math.abs(value - actual[i])), 0);
  expect(error).toBeLessThanOrEqual(1e-11 * scale);
}

/** A random definite matrix with the given block pattern, both in blocks and dense. */
function blockSystem(sizes, edges) {
  const starts = sizes.map((_, t) => sizes.slice(0, t).reduce((a, b) => a + b, 0));
  const n = starts.at(-1) + sizes.at(-1);
  const dense = Matrix.zeros(n, n);
  sizes.forEach((size, t) => size && dense.setSubMatrix(definite(size), starts[t], starts[t]));
  const couplings = edges.map(([s, t]) => {
    const coupling = { rows: [], columns: [], values: [] };
    for (let i = 0; i < sizes[s]; i++) {
      for (let j = 0; j < sizes[t]; j++) {
        if (random.uniform() > 0.4) continue;
        const [value, a, b] = [random.normal(), starts[s] + i, starts[t] + j];
        coupling.rows.push(i);
        coupling.columns.push(j);
        coupling.values.push(value);
        dense.set(a, b, value).set(b, a, value);
        for (const k of [a, b]) dense.set(k, k, dense.get(k, k) + Math.abs(value));
      }
    }
    return coupling;
  });
  const block = (s, t) =>
    Float64Array.from({ length: sizes[s] * sizes[t] }, (_, k) =>
      dense.get(starts[s] + Math.floor(k / sizes[t]), starts[t] + (k % sizes[t])),
    );
  return { sizes, edges, couplings, diagonal: sizes.map((_, t) => block(t, t)), dense, block };
}

describe.each(["simd", "plain"])("%s path", (path) => {
  let linalg;
  beforeAll(async () => {
    vi.resetModules();
    if (path === "plain") vi.stubGlobal("WebAssembly", undefined);
    linalg = await import("../src/index.js");
  });
  afterAll(() => vi.unstubAllGlobals());

  test("is the one in use", () => expect(linalg.usesSimd()).toBe(path === "simd"));

  test.each([
    [1, 1],
    [3, 2],
    [7, 5],
    [256, 8],
    [601, 23],
    [2, 50],
  ])("adds the Gram matrix of %i × %i", (rows, n) => {
    const [x, start] = [randomMatrix(rows, n), definite(n)];
    const gram = flat(start);
    linalg.addGram(flat(x), rows, n, gram);
    expectClose(gram, x.transpose().mmul(x).add(start));
  });

  test.each([1, 2, 5, 12, 13, 38, 67])("factors, solves and inverts order %i", (n) => {
    const [a, b] = [definite(n), randomMatrix(n, 1)];
    const [factor, x] = [flat(a), flat(b)];
    expect(linalg.cholesky(factor, n)).toBe(true);
    expectClose(factor, new CholeskyDecomposition(a).lowerTriangularMatrix);
    linalg.solveCholesky(factor, n, x);
    expectClose(x, solve(a, b));
    linalg.invertCholesky(factor, n);
    expectClose(factor, inverse(a));
  });

  test.each([3, 30])("refuses an indefinite or NaN matrix of order %i", (n) => {
    for (const value of [-1, 0, NaN]) {
      expect(linalg.cholesky(flat(definite(n).set(n - 1, n - 1, value)), n)).toBe(false);
    }
  });

  test.each([1, 3, 9])("finds the blocks of A⁻¹ and of A⁻¹BA⁻¹, of order %i, on a cycle", (n) => {
    const edges = [0, 1, 2, 3].map((t) => [t, (t + 1) % 4]);
    const [own, other] = [0, 1].map(() => edges.map(() => definite(n)));
    const whole = (blocks) => {
      const dense = Matrix.eye(4 * n, 4 * n, 2 * 0.7);
      for (const [s, t] of edges) {
        dense.setSubMatrix(Matrix.eye(n, n, 2 * 0.7).add(blocks[s]), s * n, s * n);
        dense.setSubMatrix(Matrix.eye(n, n, -0.7), s * n, t * n);
        dense.setSubMatrix(Matrix.eye(n, n, -0.7), t * n, s * n);
      }
      return dense;
    };
    const columns = edges.map(() => [...Array(n).keys()]);
    const smoothing = { graph: { size: 4, edges }, columns, weights: Array(n).fill(0.7) };
    const found = linalg.inverseBlocks(smoothing, (t) => flat(own[t]));
    const Z = inverse(whole(own));
    const first = (matrix) => matrix.subMatrix(0, n - 1, 0, n - 1);
    expectClose(found.inverse(0), first(Z));
    expectClose(found.sandwich((t) => flat(other[t]))(0), first(Z.mmul(whole(other)).mmul(Z)));
  });

  test("factors a matrix that rounding has made singular", () => {
    const [a, , b, c] = linalg.definiteFactor(Float64Array.of(1, 1, 1, 1), 2);
    expectClose([a * a, a * b, b * b + c * c], Matrix.ones(1, 3));
  });

  test.each([
    [1, 0, 5],
    [9, 0.15, 4],
    [12, 0.4, 14],
    [8, 1, 9],
    // So much fill that conjugate gradients take over.
    [200, 0.2, 6],
  ])("solves a block-sparse matrix of %i vertices, edge density %d", (count, density, most) => {
    const sizes = Array.from({ length: count }, (_, t) => (t ? random.below(most + 1) : most));
    const edges = sizes.flatMap((_, s) =>
      sizes.flatMap((_, t) =>
        s < t && random.uniform() < density ? [random.shuffle([s, t])] : [],
      ),
    );
    const a = blockSystem(sizes, edges);
    const expected = randomMatrix(a.dense.rows, 1);
    const x = new Float64Array(a.dense.rows);
    linalg.multiplyBlocks(a, flat(expected), x);
    expectClose(x, a.dense.mmul(expected));
    linalg.factorBlockSparse(a)(x);
    expectClose(x, expected);
  });

  test.each([
    [1, 0],
    [12, 0.15],
    [8, 1],
    [600, 0.3],
  ])("solves a shifted Laplacian of %i vertices, edge density %d", (count, density) => {
    const all = [...Array(count).keys()];
    const edges = all.flatMap((s) =>
      all.flatMap((t) => (s < t && random.uniform() < density ? [[s, t]] : [])),
    );
    const dense = Matrix.eye(count, count, 2);
    for (const [s, t] of edges) {
      dense.set(s, t, -0.3).set(t, s, -0.3);
      for (const end of [s, t]) dense.set(end, end, dense.get(end, end) + 0.3);
    }
    const expected = randomMatrix(count, 3);
    const x = flat(dense.mmul(expected));
    linalg.laplacianSolver(count, edges, 3)(2, 0.3)(x);
    expectClose(x, expected);
  });
});
