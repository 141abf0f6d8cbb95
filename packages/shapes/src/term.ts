import { addScaled, dot } from "@slowvary/linalg";
import type { Graph } from "@slowvary/problem";
import { curveSmoother } from "./curve.js";
import { smoothOver } from "./graph-smoothing.js";
import type { Placed } from "./placed.js";
import { scoreSmoother } from "./scores.js";
import type { Smoothed, Smoother } from "./smoother.js";
import { GroupSums, type Lesson } from "./sums.js";

/** A shape with its strengths, whose mean square over the rows is 1. */
export interface Proposal extends Smoothed {
  readonly strengths: Float64Array;
  /** What it takes off the squared error. */
  readonly gain: number;
}

/** The weight on differences of strength between neighbours, in rows, and on their distance from the mean. */
const [SMOOTHING, POOLING] = [100, 10];

/** One column's part in the model: strength at the vertex times shape at the cell. */
export class Term {
  readonly sums: GroupSums;
  /** The latest, whether or not it is in the model. */
  proposal: Proposal | undefined;
  /** What has been taken off the residual, if anything. */
  applied: Proposal | undefined;
  private readonly smoother: Smoother;

  /** Without a graph, all the rows are one group. `partShares` are the parts' shares of the weight. */
  constructor(
    readonly placed: Placed,
    starts: Int32Array,
    private readonly graph: Graph | undefined,
    lesson: Lesson,
    private readonly partShares: Float64Array,
  ) {
    this.sums = new GroupSums(placed, graph ? starts : Int32Array.of(0, starts.at(-1)!), lesson);
    this.smoother = placed.knots
      ? curveSmoother(placed.knots, this.sums)
      : scoreSmoother(this.sums);
  }

  /** Fits shape and strengths in turn, to the residual with this term's own part put back. */
  propose(residual: Float64Array, noise: number): Proposal {
    const { sums, applied, partShares } = this;
    const { groups, places } = sums;
    const byPart = sums.correlate(residual);
    const pulls = new Float64Array(groups * places);
    for (let g = 0, at = 0; g < groups; g++) {
      for (let p = 0; p < partShares.length; p++)
        for (let j = 0; j < places; j++) pulls[g * places + j] += byPart[at++];
      if (applied) sums.addProduct(g, applied.y, applied.strengths[g], pulls, g * places);
    }
    // Strengths that were fitted to another residual are a poor start for a term that is not in the model.
    let strengths = applied?.strengths ?? new Float64Array(groups).fill(1);
    for (let rounds = applied ? 1 : 2; rounds > 0; rounds--) {
      const b = new Float64Array(places);
      for (let g = 0; g < groups; g++)
        for (let j = 0; j < places; j++) b[j] += strengths[g] * pulls[g * places + j];
      const spreads = this.spreadsOf(byPart, strengths);
      this.proposal = this.withStrengths(
        this.smoother({ strengths, b, spreads, noise }),
        pulls,
        strengths,
      );
      strengths = this.proposal.strengths;
    }
    return this.proposal!;
  }

  /** Puts a proposal in the model, in place of the last; or with none, takes the term out. */
  apply(residual: Float64Array, proposal: Proposal | undefined): void {
    const { sums, applied } = this;
    const table = applied && sums.tabulate(applied.y, applied.strengths, 1);
    const change = proposal ? sums.tabulate(proposal.y, proposal.strengths, -1, table) : table;
    if (change) sums.addTo(residual, change);
    this.applied = proposal;
  }

  private spreadsOf(byPart: Float64Array, strengths: Float64Array): Float64Array[] {
    const { groups, places } = this.sums;
    const pulls = Array.from(this.partShares, () => new Float64Array(places));
    for (let g = 0, at = 0; g < groups; g++)
      for (const pull of pulls)
        for (let j = 0; j < places; j++) pull[j] += strengths[g] * byPart[at++];
    const total = new Float64Array(places);
    for (const pull of pulls) addScaled(total, 1, pull);
    pulls.forEach((pull, p) => addScaled(pull, -this.partShares[p], total));
    return pulls.filter((_, p) => this.partShares[p] > 0);
  }

  private withStrengths(shape: Smoothed, pulls: Float64Array, start: Float64Array): Proposal {
    const { sums, graph } = this;
    const { groups, places, total: rows } = sums;
    const { y } = shape;
    const [squares, slopes] = [new Float64Array(groups), new Float64Array(groups)];
    const product = new Float64Array(places);
    for (let g = 0; g < groups; g++) {
      sums.addProduct(g, y, 1, product.fill(0));
      squares[g] = Math.max(0, dot(y, product));
      for (let j = 0; j < places; j++) slopes[g] += y[j] * pulls[g * places + j];
    }
    const variance = squares.reduce((a, b) => a + b) / rows;
    const strengths = start.slice();
    let { freedom } = shape;
    if (graph && variance > 0) {
      const mean = slopes.reduce((a, b) => a + b) / (variance * rows);
      const own = squares.map((square) => square / variance + POOLING);
      smoothOver(
        graph,
        own,
        SMOOTHING,
        slopes.map((slope) => slope / variance + POOLING * mean),
        strengths,
      );
      // The smoother's trace, as it is on a long chain.
      for (let g = 0; g < groups; g++)
        freedom +=
          (own[g] - POOLING) /
          Math.sqrt(own[g] * (own[g] + 2 * SMOOTHING * graph.neighbours[g].length));
    }
    let [gain, size, sum] = [0, 0, 0];
    for (let g = 0; g < groups; g++) {
      gain += strengths[g] * (2 * slopes[g] - strengths[g] * squares[g]);
      size += (sums.rows[g] * strengths[g] ** 2) / rows;
      sum += sums.rows[g] * strengths[g];
    }
    const unit = (sum < 0 ? -1 : 1) * Math.sqrt(size);
    if (!(size > 0)) return { ...shape, y: y.map(() => 0), strengths: start, gain: 0 };
    return {
      ...shape,
      y: y.map((value) => value * unit),
      strengths: strengths.map((value) => value / unit),
      freedom,
      gain,
    };
  }
}
