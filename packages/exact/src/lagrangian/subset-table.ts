import { addMeans, HORIZON, type Means } from "./soft-minimum.js";

/** Lighter sets are left out of the means, which steer the prices but never enter a bound. */
const LEAST_WEIGHT = 1e-6;
/** Relative to its diagonal, a smaller pivot is rounding. */
const LEAST_PIVOT = 1e-16;
/** What a node of the trie costs beside its dot product, in multiplications. */
const NODE_WORK = 10;

/** Lexicographic order, in which a set follows its prefixes. */
export function compareSets(a: readonly number[], b: readonly number[]): number {
  for (let k = 0; k < a.length && k < b.length; k++) if (a[k] !== b[k]) return a[k] - b[k];
  return a.length - b.length;
}

/**
 * The values Σ_S price − target_Sᵀ (Q_SS)⁻¹ target_S of a fixed list of sets, as the target and the
 * prices move. The sets form a trie. Each node adds one index, and holds that index's row of the
 * inverse Cholesky factor, so a set costs one short dot product more than its prefix.
 */
export class SubsetTable {
  /** For each set: a cost of the caller's to add, its value, and its weight in the soft minimum. */
  readonly extra: Float64Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** Multiplications an evaluation, roughly. */
  readonly work: number;
  /** Node 0 is the empty set, and the others follow in preorder. */
  private readonly index: Int32Array;
  private readonly depth: Int32Array;
  private readonly parent: Int32Array;
  private readonly rowAt: Int32Array;
  private readonly rows: Float64Array;
  private readonly nodeOf: Int32Array;
  private readonly solved: Float64Array;
  private readonly sums: Float64Array;
  private readonly along: Float64Array;
  private readonly inverse: Float64Array;

  /** `sets` are in the order of `compareSets`, and `entry` gives Q. */
  constructor(sets: readonly (readonly number[])[], entry: (i: number, j: number) => number) {
    const [index, depth, parent, rowAt] = [[0], [0], [0], [0]];
    const path = [0];
    let size = 0;
    this.nodeOf = Int32Array.from(sets, (set) => {
      let k = 0;
      while (k < set.length && k + 1 < path.length && index[path[k + 1]] === set[k]) k++;
      for (path.length = k + 1; k < set.length; k++) {
        parent.push(path[k]);
        depth.push(k + 1);
        rowAt.push(size);
        path.push(index.push(set[k]) - 1);
        size += k + 1;
      }
      return path[k];
    });
    this.index = Int32Array.from(index);
    this.depth = Int32Array.from(depth);
    this.parent = Int32Array.from(parent);
    this.rowAt = Int32Array.from(rowAt);
    this.rows = new Float64Array(size);
    this.solved = new Float64Array(index.length);
    this.sums = new Float64Array(index.length);
    const deepest = depth.reduce((a, b) => Math.max(a, b));
    this.along = new Float64Array(deepest);
    this.inverse = new Float64Array(deepest);
    this.extra = new Float64Array(sets.length);
    this.values = new Float64Array(sets.length);
    this.weights = new Float64Array(sets.length);
    this.work = size + NODE_WORK * index.length;
    this.factor(entry);
  }

  private factor(entry: (i: number, j: number) => number): void {
    const { index, depth, rowAt, rows, along } = this;
    const path: number[] = [];
    for (let node = 1; node < index.length; node++) {
      const last = depth[node] - 1;
      const at = rowAt[node];
      path[last] = node;
      const diagonal = entry(index[node], index[node]);
      let pivot = diagonal;
      for (let k = 0; k < last; k++) {
        along[k] = entry(index[node], index[path[k]]);
        const above = rowAt[path[k]];
        let l = 0;
        for (let j = 0; j <= k; j++) l += rows[above + j] * along[j];
        for (let j = 0; j <= k; j++) rows[at + j] -= l * rows[above + j];
        pivot -= l * l;
      }
      rows[at + last] = 1;
      const scale = 1 / Math.sqrt(Math.max(pivot, LEAST_PIVOT * diagonal));
      for (let j = 0; j <= last; j++) rows[at + j] *= scale;
    }
  }

  /** The soft minimum of the values. Above τ = 0, it also sets `weights` and adds to `means`. */
  evaluate(target: Float64Array, price: Float64Array, tau: number, means: Means): number {
    const { index, depth, parent, rows, solved, sums, along, values, weights, extra, nodeOf } =
      this;
    for (let node = 1, at = 0; node < index.length; node++) {
      const last = depth[node] - 1;
      along[last] = target[index[node]];
      let h = 0;
      for (let j = 0; j <= last; j++) h += rows[at++] * along[j];
      solved[node] = h;
      sums[node] = sums[parent[node]] + price[index[node]] - h * h;
    }
    let least = Infinity;
    for (let s = 0; s < values.length; s++) {
      const value = (values[s] = sums[nodeOf[s]] + extra[s]);
      if (value < least) least = value;
    }
    if (tau === 0 || least === Infinity) return least;

    let total = 0;
    for (let s = 0; s < values.length; s++) {
      const distance = values[s] - least;
      total += weights[s] = distance < HORIZON * tau ? Math.exp(-distance / tau) : 0;
    }
    for (let s = 0; s < values.length; s++) {
      if (weights[s] > LEAST_WEIGHT) this.addSet(nodeOf[s], (weights[s] /= total), means);
      else weights[s] = 0;
    }
    return least - tau * Math.log(total);
  }

  /** β = L⁻ᵀ·(L⁻¹·target), gathered from the rows on the way to the root. */
  private addSet(leaf: number, weight: number, means: Means): void {
    const { depth, parent, rowAt, rows, solved, along: beta, inverse } = this;
    for (let j = 0; j < depth[leaf]; j++) beta[j] = inverse[j] = 0;
    for (let node = leaf; node > 0; node = parent[node]) {
      const last = depth[node] - 1;
      for (let j = 0, at = rowAt[node], h = solved[node]; j <= last; j++) {
        beta[j] += h * rows[at + j];
        inverse[j] += rows[at + j] * rows[at + j];
      }
      addMeans(means, this.index[node], weight, beta[last], inverse[last]);
    }
  }
}
