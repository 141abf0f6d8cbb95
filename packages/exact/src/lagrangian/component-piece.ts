import { OFF, ON } from "../region.js";
import type { Subgraph } from "./cover.js";
import type { Piece } from "./piece.js";
import type { Means } from "./soft-minimum.js";
import { SubsetTable } from "./subset-table.js";

/** The vertex sets of a small component that one feature could have, shared by all features. */
export interface ComponentSets {
  readonly sets: number[][];
  readonly masks: number[];
  /** The edges that leave each set. */
  readonly cuts: Float64Array;
  readonly laplacian: Float64Array;
}

export function listSets({ vertices, edges }: Subgraph, mostChanges: number): ComponentSets {
  const n = vertices.length;
  const laplacian = new Float64Array(n * n);
  for (const [i, j] of edges) {
    laplacian[i * n + j] = laplacian[j * n + i] = -1;
    laplacian[i * n + i]++;
    laplacian[j * n + j]++;
  }
  const [sets, masks, cuts]: [number[][], number[], number[]] = [[], [], []];
  const visit = (set: number[], mask: number): void => {
    const cut = edges.reduce((count, [i, j]) => count + (((mask >> i) ^ (mask >> j)) & 1), 0);
    if (cut <= mostChanges) {
      sets.push(set);
      masks.push(mask);
      cuts.push(cut);
    }
    for (let i = (set.at(-1) ?? -1) + 1; i < n; i++) visit([...set, i], mask | (1 << i));
  };
  visit([], 0);
  return { sets, masks, cuts: Float64Array.from(cuts), laplacian };
}

/** A feature on a whole small component, solved by trying every vertex set. */
export class ComponentPiece implements Piece {
  readonly work: number;
  changes = 0;
  used = 0;
  private readonly table: SubsetTable;
  /** 0 for a set that is admitted, and Infinity for the others. */
  private readonly barred: Float64Array;

  constructor(
    private readonly sets: ComponentSets,
    delta: Float64Array,
    smooth: number,
  ) {
    const n = delta.length;
    this.table = new SubsetTable(
      sets.sets,
      (i, j) => smooth * sets.laplacian[i * n + j] + (i === j ? delta[i] : 0),
    );
    this.barred = new Float64Array(sets.sets.length);
    this.work = this.table.work;
  }

  restrict(state: Uint8Array): void {
    const maskOf = (wanted: number): number =>
      state.reduce((mask, s, i) => (s === wanted ? mask | (1 << i) : mask), 0);
    const [on, off] = [maskOf(ON), maskOf(OFF)];
    this.sets.masks.forEach(
      (mask, s) => (this.barred[s] = (mask & (on | off)) === on ? 0 : Infinity),
    );
  }

  evaluate(
    a: Float64Array,
    pi: Float64Array,
    change: number,
    use: number,
    tau: number,
    means: Means,
  ): number {
    const { extra, weights } = this.table;
    const { barred } = this;
    const { cuts } = this.sets;
    // The first set is the empty one.
    extra[0] = barred[0];
    for (let s = 1; s < extra.length; s++) extra[s] = barred[s] + change * cuts[s] + use;
    const value = this.table.evaluate(a, pi, tau, means);
    let changes = 0;
    for (let s = 1; s < extra.length; s++) changes += weights[s] * cuts[s];
    this.changes = changes;
    this.used = 1 - weights[0];
    return value;
  }
}
