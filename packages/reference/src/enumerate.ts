// Answers by brute force. Nothing here shares code with the product.
import type { Instance } from "./cases.js";

function edgeWeight({ smooth, intercept, interceptSmooth = smooth }: Instance, d: number): number {
  return d === intercept ? interceptSmooth : smooth;
}

/** The objective of given coefficients, from the residuals of the rows. */
export function objectiveOf(instance: Instance, beta: readonly ArrayLike<number>[]): number {
  let total = 0;
  instance.vertices.forEach(({ X, y }, t) => {
    X.forEach((row, n) => (total += (y[n] - row.reduce((s, x, d) => s + x * beta[t][d], 0)) ** 2));
  });
  for (let d = 0; d < instance.features; d++) {
    for (const b of beta) total += (d === instance.intercept ? 0 : instance.ridge) * b[d] ** 2;
    for (const [s, t] of instance.edges)
      total += edgeWeight(instance, d) * (beta[s][d] - beta[t][d]) ** 2;
  }
  return total;
}

export function meetsBudgets(instance: Instance, support: readonly (readonly number[])[]): boolean {
  const only = (s: number, t: number): number =>
    support[s].filter((d) => !support[t].includes(d)).length;
  return (
    support.every((features) => features.length <= instance.local) &&
    support.every((features) => (instance.required ?? []).every((d) => features.includes(d))) &&
    new Set(support.flat()).size <= instance.global &&
    instance.edges.reduce((sum, [s, t]) => sum + only(s, t) + only(t, s), 0) <= instance.changes
  );
}

/** M + ridge · I, μ and yᵀy, with the coefficient of feature d at vertex t at t · D + d. */
export function denseForm(instance: Instance): { Q: number[][]; mu: number[]; yy: number } {
  const D = instance.features;
  const mu = new Array<number>(instance.vertices.length * D).fill(0);
  const Q = mu.map((_, i) =>
    mu.map((_, j) => (i === j && i % D !== instance.intercept ? instance.ridge : 0)),
  );
  let yy = 0;
  instance.vertices.forEach(({ X, y }, t) => {
    X.forEach((row, n) => {
      yy += y[n] ** 2;
      row.forEach((a, i) => {
        mu[t * D + i] += a * y[n];
        row.forEach((b, j) => (Q[t * D + i][t * D + j] += a * b));
      });
    });
  });
  for (const [s, t] of instance.edges) {
    for (let d = 0; d < D; d++) {
      const [i, j] = [s * D + d, t * D + d];
      Q[i][i] += edgeWeight(instance, d);
      Q[j][j] += edgeWeight(instance, d);
      Q[i][j] -= edgeWeight(instance, d);
      Q[j][i] -= edgeWeight(instance, d);
    }
  }
  return { Q, mu, yy };
}

function bitCount(mask: number): number {
  let count = 0;
  for (; mask; mask &= mask - 1) count++;
  return count;
}

/** Calls `visit` with every support that meets the budgets, as one bit mask a vertex, and its cost. */
export function forEachSupport(
  instance: Instance,
  visit: (masks: readonly number[], objective: number) => void,
): void {
  const { features: D, vertices, edges } = instance;
  const { Q, mu, yy } = denseForm(instance);
  const masks = vertices.map(() => 0);
  // Row k of a Cholesky factor, and of its solve with μ, belongs to the k-th chosen coefficient.
  const chosen: number[] = [];
  const factor = mu.map(() => new Float64Array(mu.length));
  const solved = new Float64Array(mu.length);

  function choose(i: number): number {
    const k = chosen.push(i) - 1;
    let rest = mu[i];
    for (let j = 0; j <= k; j++) {
      let sum = Q[i][chosen[j]];
      for (let l = 0; l < j; l++) sum -= factor[k][l] * factor[j][l];
      // An intercept that no row reaches has no pivot, and stays at 0.
      const pinned = i % D === instance.intercept && sum <= 1e-12 * Q[i][i];
      factor[k][j] = j < k ? sum / factor[j][j] : pinned ? Infinity : Math.sqrt(sum);
      if (j < k) rest -= factor[k][j] * solved[j];
    }
    solved[k] = rest / factor[k][k];
    return solved[k] ** 2;
  }

  const required = (instance.required ?? []).reduce((mask, d) => mask | (1 << d), 0);
  const earlier = vertices.map((_, t) =>
    edges.filter((edge) => Math.max(...edge) === t).map((edge) => Math.min(...edge)),
  );

  /** Vertex t has decided on the features below `from`. */
  function search(t: number, from: number, used: number, changes: number, cost: number): void {
    if (t === vertices.length) return visit(masks, cost);
    const changesIn = (decided: number): number =>
      earlier[t].reduce((sum, s) => sum + bitCount((masks[s] ^ masks[t]) & decided), changes);
    const allowed = (decided: number): boolean =>
      (required & decided & ~masks[t]) === 0 && changesIn(decided) <= instance.changes;
    if (allowed(-1)) search(t + 1, 0, used, changesIn(-1), cost);
    for (let d = from; d < D && bitCount(masks[t]) < instance.local; d++) {
      masks[t] ^= 1 << d;
      if (bitCount(used | (1 << d)) <= instance.global && allowed((2 << d) - 1)) {
        search(t, d + 1, used | (1 << d), changes, cost - choose(t * D + d));
        chosen.pop();
      }
      masks[t] ^= 1 << d;
    }
  }

  search(0, 0, 0, 0, yy);
}

/** The least objective, by trying every support that meets the budgets. */
export function optimumOf(instance: Instance): number {
  let least = Infinity;
  forEachSupport(instance, (_, objective) => (least = Math.min(least, objective)));
  return least;
}
