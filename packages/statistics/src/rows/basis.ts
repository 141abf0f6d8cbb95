import type { Terms } from "../gather/terms.js";
import { intervalOf } from "../shape.js";

/** A new knot is this many times as far from the last as that is from the one before. */
const WIDENING = 1.5;

/**
 * A column as terms whose sums give those of any shape: one for each level, or for a number a hat
 * at each knot. With m the shape's y for an empty cell, which has no term, its y at any cell is
 * m + Σ term · (y at the term's value − m).
 */
export class Basis {
  /** The knots, ascending, and the term of each. */
  private readonly values: number[] = [];
  private readonly slots: number[] = [];
  /** The term of each level. */
  private readonly indicators = new Map<number, number>();

  /** A text has no knots. */
  constructor(
    private readonly name: string,
    private readonly terms: Terms,
    private readonly knots: readonly number[] | undefined,
  ) {
    for (const knot of knots ?? []) this.insert(this.values.length, knot);
  }

  /** Calls `put` with each of a cell's terms that is not 0. The terms may grow. */
  spread(value: number, put: (term: number, share: number) => void): void {
    const { values, slots, indicators } = this;
    if (Number.isNaN(value)) return;
    if (!this.knots) {
      if (!indicators.has(value)) indicators.set(value, this.addTerm(value));
      return put(indicators.get(value)!, 1);
    }
    if (!(value >= values[0] && value <= values[values.length - 1])) this.reach(value);
    if (values.length === 1) return put(slots[0], 1);
    const k = intervalOf(values, value);
    const share = (value - values[k]) / (values[k + 1] - values[k]);
    put(slots[k], 1 - share);
    put(slots[k + 1], share);
  }

  list(): { term: number; value: number }[] {
    return [
      ...this.values.map((value, k) => ({ term: this.slots[k], value })),
      ...[...this.indicators].map(([value, term]) => ({ term, value })),
    ];
  }

  /** A sorted file leaves the range of its first rows. No earlier row has a share in a hat beyond it. */
  private reach(value: number): void {
    const { values } = this;
    const n = values.length;
    if (n < 2) this.insert(value < values[0] ? 0 : n, value);
    else if (value < values[0])
      this.insert(0, Math.min(value, values[0] - WIDENING * (values[1] - values[0])));
    else
      this.insert(n, Math.max(value, values[n - 1] + WIDENING * (values[n - 1] - values[n - 2])));
  }

  private insert(place: number, knot: number): void {
    this.values.splice(place, 0, knot);
    this.slots.splice(place, 0, this.addTerm(knot));
  }

  private addTerm(value: number): number {
    return this.terms.add({ column: this.name, role: "level", level: String(value) }, 0);
  }
}
