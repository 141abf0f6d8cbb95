import type { Coupling, Solve } from "./block-matrix.js";
import { factorBlockSparse } from "./block-sparse.js";

/** A positive definite block-tridiagonal matrix whose blocks may differ in size. */
export interface BlockTridiagonal {
  readonly sizes: readonly number[];
  readonly diagonal: readonly Float64Array[];
  /** below[t] is sizes[t + 1] × sizes[t]. */
  readonly below: readonly Float64Array[];
}

/** A solver whose cost is linear in the number of blocks: a chain is eliminated without fill. */
export function factorBlockTridiagonal({ sizes, diagonal, below }: BlockTridiagonal): Solve {
  const couplings = below.map((block, t): Coupling => {
    const filled = [...block.keys()].filter((k) => block[k] !== 0);
    return {
      rows: filled.map((k) => Math.floor(k / sizes[t])),
      columns: filled.map((k) => k % sizes[t]),
      values: filled.map((k) => block[k]),
    };
  });
  const edges = below.map((_, t) => [t + 1, t] as const);
  return factorBlockSparse({ sizes, diagonal, edges, couplings });
}

/** The dense inverse, at a cost linear in its number of entries. */
export function invertBlockTridiagonal(a: BlockTridiagonal): Float64Array {
  const n = a.sizes.reduce((sum, size) => sum + size, 0);
  const solve = factorBlockTridiagonal(a);
  const inverse = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    inverse[i * n + i] = 1;
    solve(inverse.subarray(i * n, (i + 1) * n));
  }
  return inverse;
}
