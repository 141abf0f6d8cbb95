import { evaluateInSlices, plainDelta } from "@slowvary/oracle/core";
import type { Run } from "@slowvary/search";
import { OFF } from "../region.js";
import type { Bounded, Bounder, Node } from "../tree.js";

/**
 * The cost with every feature on that a region allows. It is weak, but takes one solve and owes
 * nothing to the ridge, so it serves where rows are few and the ridge is light.
 */
export class Unbudgeted implements Bounder<null> {
  readonly work = 0;
  readonly warmBytes = 0;
  private readonly delta: Float64Array;

  constructor(private readonly run: Run) {
    this.delta = plainDelta(run.problem);
  }

  async bound(node: Node<null>, onBound: (bound: number) => void): Promise<Bounded<null>> {
    const allowed = Float64Array.from(node.region.state, (state) => (state === OFF ? 0 : 1));
    // Read off a cut, so that it holds even if a large system is solved inexactly.
    const { constant, gradient } = await this.run.through(
      evaluateInSlices(this.run.problem, this.delta, allowed),
    );
    const own = gradient.reduce((sum, slope, i) => sum + slope * allowed[i], constant);
    const bound = own > node.bound ? own : node.bound;
    onBound(bound);
    // The tree branches on the z nearest to a half, which is then the largest coefficient's.
    const steepest = gradient.reduce(
      (least, slope, i) => Math.min(least, slope * allowed[i]),
      -Number.MIN_VALUE,
    );
    return { ...node, bound, z: gradient.map((slope, i) => (allowed[i] * slope) / steepest / 2) };
  }
}
