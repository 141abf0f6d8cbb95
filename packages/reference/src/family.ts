// Yes-or-no and count targets by brute force: dense Newton on every support. Nothing here shares code with the product.
import type { Instance } from "./cases.js";
import { denseForm, forEachSupport } from "./enumerate.js";

export interface FamilyInstance extends Instance {
  family: "binomial" | "poisson";
  vertices: { X: number[][]; y: number[]; weights?: number[]; offsets?: number[] }[];
}

/** One row's deviance, with half of its first and second derivatives in η. */
function rowLoss(family: FamilyInstance["family"], y: number, eta: number): number[] {
  if (family === "poisson") {
    const mean = Math.exp(eta);
    return [2 * (mean - y + (y > 0 ? y * (Math.log(y) - eta) : 0)), mean - y, mean];
  }
  const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  const [yes, no] = [1 / (1 + Math.exp(-eta)), 1 / (1 + Math.exp(eta))];
  return [2 * softplus(y === 1 ? -eta : eta), y === 1 ? -no : yes, yes * no];
}

function forEachRow(
  { family, vertices }: FamilyInstance,
  beta: readonly ArrayLike<number>[],
  visit: (t: number, row: number[], loss: number[]) => void,
): void {
  vertices.forEach(({ X, y, weights, offsets }, t) => {
    X.forEach((row, n) => {
      const eta = row.reduce((sum, x, d) => sum + x * beta[t][d], offsets?.[n] ?? 0);
      visit(
        t,
        row,
        rowLoss(family, y[n], eta).map((value) => value * (weights?.[n] ?? 1)),
      );
    });
  });
}

/** The objective of given coefficients. `z` divides each one's ridge, at t · D + d. */
export function familyObjectiveOf(
  instance: FamilyInstance,
  beta: readonly ArrayLike<number>[],
  z?: readonly number[],
): number {
  const { features: D, ridge, smooth, intercept, interceptSmooth = smooth } = instance;
  let total = 0;
  forEachRow(instance, beta, (_, __, [deviance]) => (total += deviance));
  for (let d = 0; d < D; d++) {
    if (d !== intercept)
      beta.forEach((b, t) => (total += (ridge * b[d] ** 2) / (z?.[t * D + d] || 1)));
    for (const [s, t] of instance.edges)
      total += (d === intercept ? interceptSmooth : smooth) * (beta[s][d] - beta[t][d]) ** 2;
  }
  return total;
}

/** Gaussian elimination, with a trace added to the diagonal for an intercept that no row holds. */
function solve(matrix: number[][], b: number[]): number[] {
  matrix.forEach((row, i) => (row[i] += 1e-14 * row[i] + 1e-100));
  for (let i = 0; i < b.length; i++) {
    for (let j = i + 1; j < b.length; j++) {
      const factor = matrix[j][i] / matrix[i][i];
      for (let k = i; k < b.length && factor !== 0; k++) matrix[j][k] -= factor * matrix[i][k];
      b[j] -= factor * b[i];
    }
  }
  for (let i = b.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < b.length; k++) b[i] -= matrix[i][k] * b[k];
    b[i] /= matrix[i][i];
  }
  return b;
}

/** c(z) and its coefficients. An intercept that nothing holds runs on until it gains nothing. */
export function familyCostOf(
  instance: FamilyInstance,
  z: readonly number[],
): { objective: number; beta: number[][] } {
  const { features: D, ridge } = instance;
  const on = [...z.keys()].filter((i) => z[i] > 0);
  const { Q } = denseForm({
    ...instance,
    vertices: instance.vertices.map(() => ({ X: [], y: [] })),
  });
  for (const i of on) Q[i][i] += ridge * (1 / z[i] - 1);
  let beta = instance.vertices.map(() => new Array<number>(D).fill(0));
  let objective = familyObjectiveOf(instance, beta, z);
  for (let step = 0; step < 500; step++) {
    const flat = beta.flat();
    const hessian = on.map((i) => on.map((j) => Q[i][j]));
    const slope = on.map((i) => on.reduce((sum, j) => sum + Q[i][j] * flat[j], 0));
    const own = beta.map((_, t) => [...on.keys()].filter((k) => Math.floor(on[k] / D) === t));
    forEachRow(instance, beta, (t, row, [, first, second]) => {
      for (const j of own[t]) {
        slope[j] += first * row[on[j] % D];
        for (const k of own[t]) hessian[j][k] += second * row[on[j] % D] * row[on[k] % D];
      }
    });
    const direction = solve(hessian, [...slope]);
    if (!(direction.reduce((sum, x, k) => sum + x * slope[k], 0) > 1e-14 * (1 + objective))) break;
    const before = objective;
    for (let length = 1; length > 1e-30 && objective === before; length /= 2) {
      const next = beta.map((b) => [...b]);
      on.forEach((i, k) => (next[Math.floor(i / D)][i % D] -= length * direction[k]));
      const value = familyObjectiveOf(instance, next, z);
      if (value < objective) [beta, objective] = [next, value];
    }
    if (objective === before) break;
  }
  return { objective, beta };
}

/** The least objective within the budgets. A support that lies inside another is passed over, since it cannot be better. */
export function familyOptimumOf(instance: FamilyInstance): number {
  const D = instance.features;
  const all: (readonly number[])[] = [];
  forEachSupport(instance, (masks) => all.push([...masks]));
  const largest: (readonly number[])[] = [];
  const total = (masks: readonly number[]): number => masks.reduce((a, b) => a + b);
  for (const masks of all.sort((a, b) => total(b) - total(a))) {
    if (!largest.some((other) => masks.every((mask, t) => (mask & ~other[t]) === 0)))
      largest.push(masks);
  }
  return largest.reduce((least, masks) => {
    const z = masks.flatMap((mask) => Array.from({ length: D }, (_, d) => (mask >> d) & 1));
    return Math.min(least, familyCostOf(instance, z).objective);
  }, Infinity);
}
