import type { Moments } from "./moments.js";
import { smallArray } from "./small-array.js";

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
  const constants = Float64Array.from(combinations, ({ constant = 0 }) => constant);
  /** Most new columns are copies of old ones. These are the others. */
  const mixed = [...p.keys()].filter((i) => p[i] !== 1 || q[i] !== 0);
  let result: Float64Array | undefined;

  /** The combinations of each row of n numbers, without their constants. */
  function mapRows(rows: Float64Array, n: number): Float64Array {
    const mapped = smallArray((rows.length / n) * m);
    for (let from = 0, to = 0; from < rows.length; from += n, to += m) {
      pickColumns(rows, from, a, mapped, to);
      for (let k = 0; k < mixed.length; k++) {
        const i = mixed[k];
        mapped[to + i] = part(p[i], rows[from + a[i]]) + part(q[i], rows[from + b[i]]);
      }
    }
    return mapped;
  }

  function mapScatter(scatter: Float64Array, n: number): Float64Array {
    const reuse = consume && m <= n;
    const mapped = reuse ? (result ??= new Float64Array(m * m)) : new Float64Array(m * m);
    for (let i = 0; i < m; i++) pickColumns(scatter, a[i] * n, a, mapped, i * m);
    const line = new Float64Array(n);
    for (const i of mixed) {
      for (let k = 0; k < n; k++) {
        line[k] = part(p[i], scatter[a[i] * n + k]) + part(q[i], scatter[b[i] * n + k]);
      }
      for (let j = 0; j < m; j++) {
        mapped[i * m + j] = mapped[j * m + i] = part(p[j], line[a[j]]) + part(q[j], line[b[j]]);
      }
    }
    for (let at = 0; at < m * m; at += m + 1) mapped[at] = Math.max(0, mapped[at]);
    if (!reuse) return mapped;
    scatter.set(mapped);
    return scatter.subarray(0, m * m);
  }

  return ({ rows, mean, scatter, factor }) => {
    const n = mean.length;
    const moved = mapRows(mean, n);
    for (let i = 0; i < m; i++) moved[i] += constants[i];
    return {
      rows,
      mean: moved,
      scatter: scatter && mapScatter(scatter, n),
      factor: mapRows(factor, n),
    };
  };
}

function pickColumns(
  source: Float64Array,
  from: number,
  columns: Int32Array,
  into: Float64Array,
  to: number,
): void {
  for (let j = 0; j < columns.length; j++) into[to + j] = source[from + columns[j]];
}

/** A zero factor must hide its column, even one that overflowed. */
function part(factor: number, value: number): number {
  return factor === 0 ? 0 : factor * value;
}
