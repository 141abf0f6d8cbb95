import type { Placed } from "./placed.js";

/** The rows that one set of shapes is learned from. */
export interface Lesson {
  /** On the scale that is fitted. */
  readonly target: Float64Array;
  /** 0 for a row that is held out. */
  readonly weight: Float64Array;
  /** Each row's part, below `parts`. Errors are taken to be independent between parts, if not within. */
  readonly part: Uint8Array;
  readonly parts: number;
}

/**
 * Sums over the groups of rows that each have a strength and a mean of their own. With B a row's
 * shares at the places, G = Σ w·BBᵀ is tridiagonal. Entry j of group g is at g · places + j.
 */
export class GroupSums {
  readonly groups: number;
  readonly places: number;
  /** Σ w of each group, and Σ w·B. */
  readonly rows: Float64Array;
  readonly mass: Float64Array;
  /** The same two over all groups. */
  readonly total: number;
  readonly totals: Float64Array;
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;

  constructor(
    private readonly placed: Placed,
    private readonly starts: Int32Array,
    private readonly lesson: Lesson,
  ) {
    const { place, share, places } = placed;
    const { weight } = lesson;
    const groups = (this.groups = starts.length - 1);
    this.places = places;
    const rows = (this.rows = new Float64Array(groups));
    const mass = (this.mass = new Float64Array(groups * places + 1));
    const diagonal = (this.diagonal = share ? new Float64Array(mass.length) : mass);
    const beside = (this.beside = new Float64Array(mass.length));
    for (let g = 0; g < groups; g++) {
      for (let r = starts[g], end = starts[g + 1]; r < end; r++) {
        const at = g * places + place[r];
        const w = weight[r];
        rows[g] += w;
        if (!share) {
          mass[at] += w;
          continue;
        }
        const s = share[r];
        mass[at] += w * (1 - s);
        mass[at + 1] += w * s;
        diagonal[at] += w * (1 - s) * (1 - s);
        diagonal[at + 1] += w * s * s;
        beside[at] += w * s * (1 - s);
      }
    }
    this.total = rows.reduce((a, b) => a + b);
    this.totals = new Float64Array(places);
    for (let at = 0; at < groups * places; at++) this.totals[at % places] += mass[at];
  }

  /** How many of the rows with a weight are at each place. */
  counts(): Int32Array {
    const counts = new Int32Array(this.places);
    const { weight } = this.lesson;
    this.placed.place.forEach((place, r) => (counts[place] += Number(weight[r] > 0)));
    return counts;
  }

  /** Σ w·B·residual, by group and then by part, with B centred in its group. */
  correlate(residual: Float64Array): Float64Array {
    const { starts, groups, places, mass, rows } = this;
    const { place, share } = this.placed;
    const { weight, part, parts } = this.lesson;
    const sums = new Float64Array(groups * parts * places + 1);
    for (let g = 0; g < groups; g++) {
      const first = g * parts * places;
      const end = starts[g + 1];
      if (share) {
        for (let r = starts[g]; r < end; r++) {
          const at = first + part[r] * places + place[r];
          const pull = weight[r] * residual[r];
          const next = pull * share[r];
          sums[at] += pull - next;
          sums[at + 1] += next;
        }
      } else {
        for (let r = starts[g]; r < end; r++)
          sums[first + part[r] * places + place[r]] += weight[r] * residual[r];
      }
      for (let at = first; rows[g] > 0 && at < first + parts * places; at += places) {
        let total = 0;
        for (let j = 0; j < places; j++) total += sums[at + j];
        for (let j = 0; j < places; j++) sums[at + j] -= (total * mass[g * places + j]) / rows[g];
      }
    }
    return sums;
  }

  /** A shape's mean in a group. */
  mean(g: number, y: Float64Array): number {
    let sum = 0;
    for (let j = 0, at = g * this.places; j < this.places; j++) sum += this.mass[at + j] * y[j];
    return this.rows[g] > 0 ? sum / this.rows[g] : 0;
  }

  /** Adds factor · G·y, with G centred, to `out` from `to` on. */
  addProduct(g: number, y: Float64Array, factor: number, out: Float64Array, to = 0): void {
    const { places, mass, diagonal, beside } = this;
    const mean = this.mean(g, y);
    for (let j = 0, at = g * places; j < places; j++, at++) {
      let sum = diagonal[at] * y[j] - mass[at] * mean;
      if (j > 0) sum += beside[at - 1] * y[j - 1];
      if (j + 1 < places) sum += beside[at] * y[j + 1];
      out[to + j] += factor * sum;
    }
  }

  /** Σ strength² · G over the groups, centred, as a matrix. */
  matrix(strengths: Float64Array): Float64Array {
    const { places: n, mass, diagonal, beside, rows } = this;
    const a = new Float64Array(n * n);
    for (let g = 0; g < this.groups; g++) {
      const square = strengths[g] ** 2;
      for (let j = 0, at = g * n; j < n; j++) {
        if (mass[at + j] === 0) continue;
        const pull = (square * mass[at + j]) / rows[g];
        for (let k = 0; k <= j; k++) a[j * n + k] -= pull * mass[at + k];
        a[j * n + j] += square * diagonal[at + j];
        if (j > 0) a[j * n + j - 1] += square * beside[at + j - 1];
      }
    }
    for (let j = 0; j < n; j++) for (let k = 0; k < j; k++) a[k * n + j] = a[j * n + k];
    return a;
  }

  /** Adds to each row its group's line of `table`, read at the row's place. */
  addTo(values: Float64Array, table: Float64Array): void {
    const { starts, places } = this;
    const { place, share } = this.placed;
    for (let g = 0; g < this.groups; g++) {
      const first = g * places;
      const end = starts[g + 1];
      if (share) {
        for (let r = starts[g]; r < end; r++) {
          const at = first + place[r];
          values[r] += table[at] + share[r] * (table[at + 1] - table[at]);
        }
      } else {
        for (let r = starts[g]; r < end; r++) values[r] += table[first + place[r]];
      }
    }
  }

  /** For `addTo`: adds factor · strength · (y − its mean in the group). */
  tabulate(
    y: Float64Array,
    strengths: Float64Array,
    factor: number,
    table = new Float64Array(this.mass.length),
  ): Float64Array<ArrayBuffer> {
    for (let g = 0, at = 0; g < this.groups; g++) {
      const mean = this.mean(g, y);
      for (let j = 0; j < this.places; j++) table[at++] += factor * strengths[g] * (y[j] - mean);
    }
    return table;
  }
}
