import type { MasterSolver } from "@slowvary/master";
import { cutAt, type Cut } from "@slowvary/oracle/core";
import { usedFeatures } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import { OFF, ON, type Region } from "../region.js";
import type { Bounded, Bounder, Node } from "../tree.js";
import { minimiseOverHull, type Atom, type HullPoint, type Mixture } from "./hull.js";
import { fixByReducedCost, priceCut, type Priced } from "./pricing.js";
import { WorkingSet } from "./working-set.js";

export type Relaxed = Bounded<Mixture> & Pick<HullPoint, "beta" | "value">;

/** The solve ends once its own error is this share of the gap that would be left anyway. */
const ACCURACY = 0.15;
/** Relative to the objective, a smaller error is rounding. */
const LEAST_ERROR = 1e-10;
/** Newton's method stops at this share of what a round could gain, since the next moves the hull. */
const HULL_ACCURACY = 0.2;
/** Rounds at a node of the tree, after which branching gains more, */
const PATIENCE = 50;
/** and how many times that a node gets while it may yet be pruned. */
const OVERTIME = 4;
/** New features rebuild the LP, so they wait until they cost the bound this share of a round's gain. */
const WORTH_ADDING = 0.5;
/** Then this many come at once, or one for every so many in the LP if that is more. */
const [LEAST_ENTRANTS, FEATURES_AN_ENTRANT] = [5, 3];
/** An atom meets a constraint, and equals another atom, to within these: an LP's own accuracy. */
const [FEASIBILITY, SAME_VALUE] = [1e-6, 1e-9];
/** The memory of a warm start for each coefficient of a support, roughly. */
const COEFFICIENT_BYTES = 500;
/** An LP solve counts as this many multiplications a column, with this many columns for the call. */
const [LP_WORK, CALL_COLUMNS] = [3000, 50];

/**
 * The perspective relaxation of the shifted c(z), by simplicial decomposition: an LP proposes a
 * vertex, Newton's method mixes the vertices so far, and the cut there gives the bound.
 */
export class Relaxation implements Bounder<Mixture> {
  work = 0;
  private readonly workingSet: WorkingSet;

  constructor(
    protected readonly proof: Proof,
    backend: MasterSolver,
    /** δ = ridge + shift. */
    public delta: Float64Array,
  ) {
    this.workingSet = new WorkingSet(proof, backend);
  }

  get warmBytes(): number {
    return COEFFICIENT_BYTES * this.proof.problem.graph.size * this.proof.problem.local;
  }

  dispose(): void {
    this.workingSet.dispose();
  }

  /** A warm start at the best model so far. */
  start(): Mixture {
    const { support } = this.proof.best;
    const indices = support.flatMap((selected, t) =>
      selected.map((d) => t * this.proof.problem.features + d),
    );
    this.workingSet.add(usedFeatures(support));
    return { atoms: [{ indices, values: indices.map(() => 1), penalty: 0 }], weights: [1] };
  }

  /** Stops after `patience` rounds if the cutoff is out of reach, and after several times that if not. */
  async bound(
    { region, bound: inherited, warm }: Node<Mixture>,
    onBound: (bound: number) => void,
    patience = PATIENCE,
  ): Promise<Relaxed> {
    const { proof, workingSet } = this;
    workingSet.add([...region.charged.keys()].filter((d) => region.charged[d]));
    // The first point is the parent's, less what is ruled out: δ need not be valid for that.
    const trimmed = warm.atoms.map((atom) => withoutOff(atom, region));
    let point = await this.minimise({ ...warm, atoms: trimmed }, Infinity);
    let mixture = this.within(region, warm);
    let inside = mixture.atoms.length === warm.atoms.length;
    let best: Priced | undefined;

    for (let round = 0; round < OVERTIME * patience; round++) {
      await proof.pause();
      const cut = this.cutAt(point);
      const { atom, prices } = await workingSet.minimise(cut.gradient, region);
      const priced = priceCut(proof.problem, cut, prices, region);
      this.work += LP_WORK * (workingSet.features.length * proof.problem.graph.size + CALL_COLUMNS);
      if (!best || priced.bound > best.bound) best = priced;
      onBound(Math.max(inherited, best.bound));
      if (Math.max(inherited, best.bound) >= proof.cutoff) break;
      if (round >= patience && point.value < proof.cutoff) break;
      const error = point.value - best.bound;
      if (
        inside &&
        error <= Math.max(ACCURACY * (proof.cutoff - point.value), LEAST_ERROR * point.value)
      )
        break;

      const progress = point.value - valueAt(cut, atom);
      const grew = this.priceIn(priced, progress);
      const before = point.value;
      point = await this.minimise(
        including(mixture, atom),
        HULL_ACCURACY * Math.max(0, Math.min(progress, error)),
      );
      this.work += point.work;
      if (inside && !grew && !(point.value < before)) break;
      [mixture, inside] = [point, true];
    }

    if (best && best.bound < proof.cutoff) fixByReducedCost(proof, region, best);
    const { atoms, weights, z, beta, value } = point;
    const bound = best && best.bound > inherited ? best.bound : inherited;
    return { region, bound, warm: { atoms, weights }, z, beta, value };
  }

  /** The best point among a mixture's atoms. Another loss replaces this, and the cut. */
  protected minimise(mixture: Mixture, tolerance: number): Promise<HullPoint> {
    return minimiseOverHull(this.proof, this.delta, mixture, tolerance);
  }

  protected cutAt({ beta }: HullPoint): Cut {
    return cutAt(this.proof.problem, this.delta, beta);
  }

  /** Adds the most wanted features, once they cost the bound more than the LP's own can gain. */
  private priceIn({ ifUsed }: Priced, progress: number): boolean {
    const { features } = this.workingSet;
    const wanted = [...ifUsed.keys()].filter((d) => ifUsed[d] < 0 && !features.includes(d));
    wanted.sort((a, b) => ifUsed[a] - ifUsed[b]);
    const loss = wanted.slice(0, this.proof.problem.local).reduce((sum, d) => sum - ifUsed[d], 0);
    if (wanted.length === 0 || loss < WORTH_ADDING * progress) return false;
    this.workingSet.add(
      wanted.slice(0, Math.max(LEAST_ENTRANTS, features.length / FEATURES_AN_ENTRANT)),
    );
    return true;
  }

  /** The part of a mixture that lies in a region. */
  private within(region: Region, { atoms, weights }: Mixture): Mixture {
    const { features: D, global } = this.proof.problem;
    const forced = region.state.reduce((count, state) => count + (state === ON ? 1 : 0), 0);
    const kept = [...atoms.keys()].filter((k) => {
      const { indices, values } = atoms[k];
      const s = Float64Array.from(region.charged);
      let met = 0;
      for (let j = 0; j < indices.length; j++) {
        if (region.state[indices[j]] === OFF) return false;
        if (region.state[indices[j]] === ON) met += values[j];
        s[indices[j] % D] = Math.max(s[indices[j] % D], values[j]);
      }
      return met > forced - FEASIBILITY && s.reduce((a, b) => a + b) < global + FEASIBILITY;
    });
    const total = kept.reduce((sum, k) => sum + weights[k], 0);
    return { atoms: kept.map((k) => atoms[k]), weights: kept.map((k) => weights[k] / total) };
  }
}

function withoutOff({ indices, values, penalty }: Atom, region: Region): Atom {
  const live = (_: number, k: number): boolean => region.state[indices[k]] !== OFF;
  return { indices: indices.filter(live), values: values.filter(live), penalty };
}

function valueAt({ constant, gradient }: Cut, { indices, values, penalty }: Atom): number {
  return indices.reduce((sum, i, k) => sum + gradient[i] * values[k], constant + penalty);
}

function including({ atoms, weights }: Mixture, atom: Atom): Mixture {
  const same = ({ indices, values }: Atom): boolean =>
    indices.length === atom.indices.length &&
    indices.every(
      (i, k) => i === atom.indices[k] && Math.abs(values[k] - atom.values[k]) < SAME_VALUE,
    );
  if (atoms.some(same)) return { atoms, weights };
  return { atoms: [...atoms, atom], weights: [...weights, atoms.length === 0 ? 1 : 0] };
}
