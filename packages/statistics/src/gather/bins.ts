import { checkSize } from "@slowvary/problem";
import type { VertexSums } from "../statistics.js";
import { cutEvenly, labelRanges, weightOf, type Span } from "./quantiles.js";
import { Terms } from "./terms.js";
import { joinSums, OpenSums, widenSums, type RowFacts, type RowSink } from "./vertex-sums.js";

/** Held rows that share one value. */
interface Tie extends Span {
  readonly rows: readonly number[];
}

/** Rows that are already summed, and so can no longer be told apart. */
interface Slice extends Span {
  readonly sums: VertexSums;
}

/** The rows held at once. A table within both limits gets exact quantiles. */
const HELD = { values: 4_000_000, rows: 100_000 };
const SLICES_A_BIN = 64;
const SLICE_BYTES = 64e6;

/** `cuts` are the largest value of each bin but the last. */
export function binOf(cuts: readonly number[], value: number): number {
  return cuts.findLastIndex((cut) => value > cut) + 1;
}

/**
 * Quantile bins in one pass and bounded memory. Rows are held while they fit, then summed into thin
 * slices of the value's range; at the end, each bin is a run of slices. So the cuts may miss the
 * quantiles by half a slice, but every row is in the bin that the cuts say.
 */
export class BinnedSums implements RowSink<number> {
  /** Known once finished: the largest value of each bin but the last. */
  cuts: number[] = [];
  private readonly values: Float64Array;
  private starts = [0];
  private keys: number[] = [];
  private facts: RowFacts[] = [];
  private slices: Slice[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly bins: number,
    private readonly held = HELD,
  ) {
    this.values = new Float64Array(held.values);
  }

  add(key: number, row: Float64Array, facts: RowFacts): void {
    const full = this.starts[this.keys.length] + row.length > this.values.length;
    if (full || this.keys.length === this.held.rows) this.sumHeldRows(this.slicesWanted());
    const start = this.starts[this.keys.length];
    this.values.set(row, start);
    this.starts.push(start + row.length);
    this.keys.push(key);
    this.facts.push(facts);
  }

  finish(): VertexSums[] {
    this.sumHeldRows(this.slices.length === 0 ? this.bins : this.slicesWanted());
    const bins =
      this.slices.length > this.bins ? this.regroup(this.slices, this.bins) : this.slices;
    this.cuts = bins.slice(0, -1).map(({ high }) => high);
    const labels = labelRanges(bins.map(({ low, high }) => [low, high]));
    return bins.map(({ sums }, k) => ({ ...widenSums(sums, this.terms), vertex: labels[k] }));
  }

  private slicesWanted(): number {
    const affordable = Math.floor(SLICE_BYTES / (8 * this.terms.list.length ** 2));
    return Math.max(2 * this.bins, Math.min(SLICES_A_BIN * this.bins, affordable));
  }

  /** Adds the held rows to the slices they fall in, and makes new slices of those that fall between. */
  private sumHeldRows(wanted: number): void {
    checkSize(Math.min(wanted, this.bins), this.terms.features, this.terms.list.length);
    const ties = this.heldTies();
    const share = (weightOf(ties) + weightOf(this.slices)) / wanted;
    const slices: Slice[] = [];
    let next = 0;
    const takeWhile = (test: (tie: Tie) => boolean): Tie[] => {
      const first = next;
      while (next < ties.length && test(ties[next])) next++;
      return ties.slice(first, next);
    };
    const addNew = (between: Tie[]): void => {
      const runs = cutEvenly(between, Math.ceil(weightOf(between) / share - 1e-9));
      for (const run of runs) slices.push(this.sliceOf(run));
    };
    for (const slice of this.slices) {
      addNew(takeWhile(({ low }) => low < slice.low));
      const inside = takeWhile(({ low }) => low <= slice.high);
      slices.push(inside.length > 0 ? this.join(slice, this.sliceOf(inside)) : slice);
    }
    addNew(takeWhile(() => true));
    this.slices = slices.length > 1.5 * wanted ? this.regroup(slices, wanted) : slices;
    [this.starts, this.keys, this.facts] = [[0], [], []];
  }

  private heldTies(): Tie[] {
    const { keys, facts } = this;
    const ties: { low: number; high: number; weight: number; rows: number[] }[] = [];
    for (const r of [...keys.keys()].sort((a, b) => keys[a] - keys[b])) {
      const last = ties.at(-1);
      if (last?.low !== keys[r]) {
        ties.push({ low: keys[r], high: keys[r], weight: facts[r].weight, rows: [r] });
      } else {
        last.weight += facts[r].weight;
        last.rows.push(r);
      }
    }
    return ties;
  }

  private sliceOf(ties: readonly Tie[]): Slice {
    const sums = new OpenSums(this.terms);
    const past = Float64Array.from(this.terms.past);
    const row = new Float64Array(past.length);
    for (const { rows } of ties) {
      for (const r of rows) {
        const held = this.values.subarray(this.starts[r], this.starts[r + 1]);
        if (held.length < row.length) row.set(past);
        row.set(held);
        sums.add(row, this.facts[r]);
      }
    }
    return {
      low: ties[0].low,
      high: ties[ties.length - 1].high,
      weight: weightOf(ties),
      sums: sums.close(""),
    };
  }

  private regroup(slices: readonly Slice[], count: number): Slice[] {
    return cutEvenly(slices, count).map((run) => run.reduce((a, b) => this.join(a, b)));
  }

  private join(a: Slice, b: Slice): Slice {
    return {
      low: Math.min(a.low, b.low),
      high: Math.max(a.high, b.high),
      weight: a.weight + b.weight,
      sums: joinSums(widenSums(a.sums, this.terms), widenSums(b.sums, this.terms)),
    };
  }
}
