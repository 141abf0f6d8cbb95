// Answers in exact arithmetic, for weights and scales at which doubles lose the digits.
import type { Instance } from "./cases.js";
import { forEachSupport } from "./enumerate.js";

/** mantissa · 2^exponent, which holds any double, and their sums and products. */
type Dyadic = readonly [mantissa: bigint, exponent: number];
const ZERO: Dyadic = [0n, 0];

function exactly(value: number): Dyadic {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not finite.`);
  let [mantissa, exponent] = [value, 0];
  for (; !Number.isInteger(mantissa); exponent--) mantissa *= 2;
  for (; mantissa !== 0 && mantissa % 2 === 0; exponent++) mantissa /= 2;
  return [BigInt(mantissa), exponent];
}

function plus(a: Dyadic, b: Dyadic): Dyadic {
  if (a[0] === 0n || b[0] === 0n) return a[0] === 0n ? b : a;
  const exponent = Math.min(a[1], b[1]);
  return [(a[0] << BigInt(a[1] - exponent)) + (b[0] << BigInt(b[1] - exponent)), exponent];
}

const times = (a: Dyadic, b: Dyadic): Dyadic => [a[0] * b[0], a[1] + b[1]];
const minus = (a: Dyadic, b: Dyadic): Dyadic => plus(a, [-b[0], b[1]]);

/** numerator / denominator · 2^exponent, as a double. */
function quotient(numerator: bigint, denominator: bigint, exponent: number): number {
  if (numerator === 0n) return 0;
  const shift = 80 + 4 * (denominator.toString(16).length - numerator.toString(16).length);
  const power = exponent - shift + 80;
  const mantissa = Number((numerator << BigInt(shift)) / denominator) / 2 ** 80;
  return mantissa * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
}

/** An instance whose rows may have weights, by vertex and row. */
export type Weighted = Instance & { weights?: number[][] };

/** The objective is vᵀMv, where v is all the coefficients and then −1. */
function borderedMatrix(instance: Weighted): Dyadic[][] {
  const { vertices, features: D, edges, intercept, smooth, interceptSmooth = smooth } = instance;
  const n = vertices.length * D;
  const M = Array.from({ length: n + 1 }, () => new Array<Dyadic>(n + 1).fill(ZERO));
  const addSquare = (weight: number, terms: [place: number, value: number][]): void => {
    const values = terms.map(([, value]) => exactly(value));
    terms.forEach(([i], a) =>
      terms.forEach(
        ([j], b) => (M[i][j] = plus(M[i][j], times(exactly(weight), times(values[a], values[b])))),
      ),
    );
  };
  vertices.forEach(({ X, y }, t) =>
    X.forEach((row, r) =>
      addSquare(instance.weights?.[t][r] ?? 1, [
        ...row.map((x, d): [number, number] => [t * D + d, x]),
        [n, y[r]],
      ]),
    ),
  );
  for (let i = 0; i < n; i++) if (i % D !== intercept) addSquare(instance.ridge, [[i, 1]]);
  for (const [s, t] of edges) {
    for (let d = 0; d < D; d++)
      addSquare(d === intercept ? interceptSmooth : smooth, [
        [s * D + d, 1],
        [t * D + d, -1],
      ]);
  }
  return M;
}

/** The objective of given coefficients, rounded once. */
export function exactObjective(instance: Weighted, beta: readonly (readonly number[])[]): number {
  const v = [...beta.flat(), -1].map(exactly);
  let total = ZERO;
  borderedMatrix(instance).forEach((row, i) =>
    row.forEach((entry, j) => (total = plus(total, times(entry, times(v[i], v[j]))))),
  );
  return quotient(total[0], 1n, total[1]);
}

/** The Schur complement of some coefficients, by Bareiss's elimination, whose divisions are exact. */
function leastOn(M: Dyadic[][], chosen: readonly number[]): number {
  const order = [...chosen, M.length - 1];
  const a = order.map((i) => order.map((j) => M[i][j]));
  let previous: Dyadic = [1n, 0];
  for (let k = 0; k < chosen.length; k++) {
    // An intercept that no row reaches has no pivot.
    if (a[k][k][0] === 0n) continue;
    for (let i = k + 1; i < order.length; i++) {
      for (let j = i; j < order.length; j++) {
        const [mantissa, exponent] = minus(times(a[i][j], a[k][k]), times(a[k][i], a[k][j]));
        a[i][j] = [mantissa / previous[0], exponent - previous[1]];
      }
    }
    previous = odd(a[k][k]);
  }
  const [mantissa, exponent] = a[chosen.length][chosen.length];
  return quotient(mantissa, previous[0], exponent - previous[1]);
}

/** The same number with an odd mantissa, which divides that of any multiple. */
function odd([mantissa, exponent]: Dyadic): Dyadic {
  const zeros = (mantissa & -mantissa).toString(2).length - 1;
  return [mantissa >> BigInt(zeros), exponent + zeros];
}

/** The least objective on one support, whose coefficients are numbered t · features + d. */
export function exactLeast(instance: Weighted, chosen: readonly number[]): number {
  return leastOn(borderedMatrix(instance), chosen);
}

/** The least objective within the budgets. */
export function exactOptimum(instance: Weighted): number {
  const D = instance.features;
  const M = borderedMatrix(instance);
  const all: number[] = [];
  forEachSupport(instance, (masks) =>
    all.push(masks.reduce((bits, mask, t) => bits | (mask << (t * D)), 0)),
  );
  // A support is no better than one that holds it.
  const largest = all.filter(
    (bits) => !all.some((other) => other !== bits && (other & bits) === bits),
  );
  const places = [...Array(M.length - 1).keys()];
  return Math.min(
    ...largest.map((bits) =>
      leastOn(
        M,
        places.filter((i) => (bits >> i) & 1),
      ),
    ),
  );
}
