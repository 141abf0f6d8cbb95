import type { Moments } from "./moments.js";

/** A new column: old[column] + factor · old[other] + constant. A part left out is zero. */
export interface Combination {
  readonly column?: number;
  readonly other?: number;
  readonly factor?: number;
  readonly constant?: number;
}

/**
 * A function from the moments of some columns to those of combinations of them. With `consume`,
 * the result takes over its argument's storage where it fits, so large moments are not held twice.
 */
export function mapMoments(
  combinations: readonly Combination[],
  { consume }: { consume: boolean },
): (moments: Moments) => Moments {
  const m = combinations.length;
  const a = Int32Array.from(combinations, ({ column = 0 }) => column);
  const b = Int32Array.from(combinations, ({ other = 0 }) => other);
  const p = Float64Array.from(combinations, ({ column }) => (column === undefined ? 0 : 1));
  const q = Float64Array.from(combinations, ({ other, factor = 1 }) =>
    other === undefined ? 0 : factor,
  );
  // A zero factor must hide its column, even one that overflowed.
  const part = (factor: number, value: number): number => (factor === 0 ? 0 : factor * value);
  const result = new Float64Array(m * m);

  return ({ rows, mean, scatter }) => {
    const n = mean.length;
    const line = new Float64Array(n);
    for (let i = 0; i < m; i++) {
      for (let k = 0; k < n; k++) {
        line[k] = part(p[i], scatter[a[i] * n + k]) + part(q[i], scatter[b[i] * n + k]);
      }
      for (let j = 0; j <= i; j++) {
        result[i * m + j] = result[j * m + i] = part(p[j], line[a[j]]) + part(q[j], line[b[j]]);
      }
      result[i * m + i] = Math.max(0, result[i * m + i]);
    }
    const storage = consume && m <= n ? scatter.subarray(0, m * m) : new Float64Array(m * m);
    storage.set(result);
    const moved = Float64Array.from(
      combinations,
      ({ constant = 0 }, i) => part(p[i], mean[a[i]]) + part(q[i], mean[b[i]]) + constant,
    );
    return { rows, mean: moved, scatter: storage };
  };
}
