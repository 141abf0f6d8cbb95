import { emptyMoments, type Moments } from "@slowvary/problem";
import type { Value } from "../engine.js";
import type { CellSink } from "./layouts.js";

/** Where the sums go among the terms. */
export interface TermMap {
  readonly width: number;
  /** The term of each number. */
  readonly numbers: readonly number[];
  /** For each text, the terms that are 1 at each of its levels. */
  readonly levels: readonly ReadonlyMap<Value, readonly number[]>[];
}

/** Below this share of a term's sum of squares, what is left after its mean is rounding. */
const ROUNDING = 1e-12;

/** One cell's sums of products of the terms, each number less its centre. */
export class RawSums implements CellSink {
  count = 0;
  /** One list for each group that the engine sent. */
  readonly extras: (readonly Value[])[] = [];
  /** The lower triangle, with a first row and column for the constant 1. */
  private readonly sums: Float64Array;
  private readonly places: readonly number[];

  constructor(private readonly terms: TermMap) {
    this.sums = new Float64Array(((terms.width + 1) * (terms.width + 2)) / 2);
    this.places = [0, ...terms.numbers.map((term) => term + 1)];
  }

  rows(count: number, extras: readonly Value[]): void {
    this.count += count;
    this.extras.push(extras);
  }

  product(i: number, j: number, sum: number): void {
    this.sums[indexOf(this.places[i], this.places[j])] += sum;
  }

  level(column: number, level: Value, sums: readonly Value[]): void {
    const own = this.terms.levels[column].get(level)!;
    own.forEach((term, k) => {
      this.places.forEach((place, j) => (this.sums[indexOf(term + 1, place)] += sums[j] as number));
      for (const other of own.slice(0, k + 1))
        this.sums[indexOf(term + 1, other + 1)] += sums[0] as number;
    });
  }

  pair(first: number, a: Value, second: number, b: Value, weight: number): void {
    for (const term of this.terms.levels[first].get(a)!) {
      for (const other of this.terms.levels[second].get(b)!)
        this.sums[indexOf(term + 1, other + 1)] += weight;
    }
  }

  get weight(): number {
    return this.sums[0];
  }

  /** Σ w·z² of the j-th number. */
  squares(j: number): number {
    return this.sums[indexOf(this.places[j + 1], this.places[j + 1])];
  }

  /** scatter = Σ w·z·zᵀ − s·sᵀ / Σ w, with s = Σ w·z. The centres come back into the means alone. */
  moments(centres: readonly number[]): Moments {
    const { sums } = this;
    const n = this.terms.width;
    const moments = { ...emptyMoments(n), rows: sums[0] };
    const { mean } = moments;
    for (let i = 0; i < n; i++) mean[i] = sums[indexOf(i + 1, 0)] / sums[0];
    const entry = (i: number, j: number): number =>
      sums[indexOf(i + 1, j + 1)] - sums[0] * mean[i] * mean[j];
    const varying = [...mean.keys()].filter(
      (i) => entry(i, i) > ROUNDING * sums[indexOf(i + 1, i + 1)],
    );
    const scatter = varying.length > 0 ? new Float64Array(n * n) : undefined;
    for (const i of varying) {
      for (const j of varying) if (j <= i) scatter![i * n + j] = scatter![j * n + i] = entry(i, j);
    }
    this.terms.numbers.forEach((term, j) => (mean[term] += centres[j]));
    return { ...moments, scatter };
  }
}

function indexOf(i: number, j: number): number {
  return i >= j ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i;
}
