import { OFF, ON } from "../region.js";
import type { Piece } from "./piece.js";
import { addMeans, HORIZON, share, softMinimum, type Means } from "./soft-minimum.js";

/** Lighter runs are left out of the means, which steer the prices but never enter a bound. */
const LEAST_WEIGHT = 1e-7;
/** An evaluation's multiplications, roughly: for each pair of slots, and for the call. */
const [ENTRY_WORK, CALL_WORK] = [10, 100];

/** Working space, shared by all trails: one is evaluated at a time. */
let runs = new Float64Array(0);
let forward = new Float64Array(0);

/** On a trail, U falls into runs that do not interact, so dynamic programming over runs solves it. */
export class TrailPiece implements Piece {
  readonly work: number;
  changes = 0;
  used = 0;
  private readonly n: number;
  /** Entry (i, j): the reciprocal of slot j's pivot in a run that starts at slot i. */
  private readonly pivots: Float64Array;
  private state: Uint8Array;
  /** The least cost of the slots before j with slot j − 1 off: with none on, and with some on. */
  private readonly none: Float64Array;
  private readonly some: Float64Array;
  /** The same with either, and with `use` paid: the cost of being ready to start a run at j. */
  private readonly ready: Float64Array;
  /** The least cost of the slots up to j, with a run that ends at j. */
  private readonly ends: Float64Array;
  private readonly readyWeight: Float64Array;

  constructor(
    delta: Float64Array,
    private readonly smooth: number,
  ) {
    const n = (this.n = delta.length);
    this.work = ENTRY_WORK * n * n + CALL_WORK;
    this.state = new Uint8Array(n);
    this.pivots = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      // The pivot less the edge ahead is a sum of positive terms, so a tiny δ loses no digits.
      for (let j = i, behind = i > 0 ? smooth : 0; j < n; j++) {
        const excess = delta[j] + behind;
        this.pivots[i * n + j] = 1 / (j < n - 1 ? excess + smooth : excess);
        behind = (smooth * excess) / (excess + smooth);
      }
    }
    [this.none, this.some, this.ready, this.ends, this.readyWeight] = Array.from(
      { length: 5 },
      () => new Float64Array(n + 1),
    );
    if (runs.length < n * n) [runs, forward] = [new Float64Array(n * n), new Float64Array(n * n)];
  }

  restrict(state: Uint8Array): void {
    this.state = state;
  }

  evaluate(
    a: Float64Array,
    pi: Float64Array,
    change: number,
    use: number,
    tau: number,
    means: Means,
  ): number {
    const { n, pivots, state, smooth, none, some, ready, ends } = this;
    const [cost, solved] = [runs, forward];
    some[0] = Infinity;
    for (let j = 0; j < n; j++) {
      ready[j] = softMinimum(none[j] + use, some[j], tau);
      // cost(j, k): all slots up to k, with the run from j to k last.
      let sum = ready[j] + (j > 0 ? change : 0);
      for (let k = j, carried = 0; k < n; k++) {
        const u = (solved[j * n + k] = a[k] + carried);
        const scaled = u * pivots[j * n + k];
        sum += state[k] === OFF ? Infinity : pi[k] - u * scaled;
        carried = smooth * scaled;
        cost[k * n + j] = sum;
      }
      let least = Infinity;
      for (let i = 0; i <= j; i++) if (cost[j * n + i] < least) least = cost[j * n + i];
      let total = 0;
      for (let i = 0; i <= j && tau > 0; i++) {
        const distance = cost[j * n + i] - least;
        total += cost[j * n + i] = distance < HORIZON * tau ? Math.exp(-distance / tau) : 0;
      }
      for (let i = 0; i <= j && total > 0; i++) cost[j * n + i] /= total;
      ends[j] = total > 0 ? least - tau * Math.log(total) : least;
      const off = state[j] === ON ? Infinity : 0;
      none[j + 1] = none[j] + off;
      some[j + 1] = softMinimum(some[j], j > 0 ? ends[j - 1] + change : Infinity, tau) + off;
    }
    const value = softMinimum(none[n], softMinimum(some[n], ends[n - 1], tau), tau);
    if (tau > 0) this.traceBack(value, change, tau, means);
    return value;
  }

  /** Follows the soft choices backwards. `runs` now holds each run's weight among those ending alike. */
  private traceBack(value: number, change: number, tau: number, means: Means): void {
    const { n, pivots, smooth, some, ready, ends, readyWeight } = this;
    readyWeight.fill(0);
    let someWeight = share(some[n], value, tau);
    let endWeight = share(ends[n - 1], value, tau);
    this.used = someWeight + endWeight;
    this.changes = 0;
    for (let j = n - 1; j >= 0; j--) {
      for (let i = 0; i <= j && endWeight > LEAST_WEIGHT; i++) {
        const weight = endWeight * runs[j * n + i];
        readyWeight[i] += weight;
        if (weight < LEAST_WEIGHT) continue;
        this.changes += weight * ((i > 0 ? 1 : 0) + (j < n - 1 ? 1 : 0));
        for (let k = j, beta = 0, inverse = 0; k >= i; k--) {
          const pivot = pivots[i * n + k];
          beta = (forward[i * n + k] + smooth * beta) * pivot;
          inverse = pivot + smooth * smooth * pivot * pivot * inverse;
          addMeans(means, k, weight, beta, inverse);
        }
      }
      const before = someWeight > 0 ? someWeight * share(some[j], some[j + 1], tau) : 0;
      endWeight =
        j > 0 && someWeight > 0 ? someWeight * share(ends[j - 1] + change, some[j + 1], tau) : 0;
      someWeight =
        before + (readyWeight[j] > 0 ? readyWeight[j] * share(some[j], ready[j], tau) : 0);
    }
  }
}
