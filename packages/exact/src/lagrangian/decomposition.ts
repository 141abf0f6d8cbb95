import { smoothOf, usedFeatures } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import type { Threads } from "../threads.js";
import type { Bounded, Bounder, Node } from "../tree.js";
import { Ascent } from "./ascent.js";
import { coverGraph, type Subgraph } from "./cover.js";
import { Coupling } from "./coupling.js";
import { LikelyCoefficients } from "./likely.js";
import { LagrangianNode, type VertexLists } from "./lagrangian-node.js";
import { VertexSearch } from "./vertex-search.js";

export interface LagrangianWarm extends VertexLists {
  readonly prices: Float64Array;
  /** The temperature and the proximal weight last used; the first is 0 before any search. */
  readonly tau: number;
  readonly proximalWeight: number;
}

/** The pieces take this share of δ, leaving the rest for the vertices' own branch and bound, */
const PIECES_SHARE = 0.6;
/** but no more than this multiple of the smoothing, which is all that they need it for. */
const MOST_PULLS = 10;
/** With no smoothing they still take this share, which keeps their matrices definite. */
const LEAST_SHARE = 1e-4;
/** Up to this many features, all get pieces from the start. */
const FEW_FEATURES = 32;

/** L-BFGS steps between two searches of the vertices, which cost far more than a step. */
const STEPS_A_ROUND = 25;
/** A node that has not settled after this many rounds is branched on. */
const MOST_ROUNDS = 150;
/** The proximal term starts light, and never vanishes: a bundle holds only near its prices. */
const [FIRST_PROXIMAL_WEIGHT, LEAST_PROXIMAL_WEIGHT] = [3e-3, 1e-5];
/** A child inherits no heavier a weight, which would hold it to its parent's prices. */
const MOST_INHERITED_WEIGHT = 1;
/** As in a trust region: the weight rises if less than this share of a predicted gain is real, */
const [POOR_AGREEMENT, TIGHTENING] = [0.3, 4];
/** and falls if more than this share is. */
const [GOOD_AGREEMENT, LOOSENING] = [0.8, 3];
/** The first temperature's entropy is this share of the gap, */
const ENTROPY_SHARE = 0.3;
/** where the gap counts as no more than this share of the cutoff, since hotter would blur all, */
const WIDEST_GAP = 0.04;
/** and as no less than this share of the first prices' own gap. */
const CATCH_UP = 0.3;
/** Relative to the cutoff, a lower temperature is lost in rounding. */
const COLDEST = 1e-12;
/** The soft value's slope in τ is measured over this share of τ. */
const PROBE = 0.1;
/** A round has settled if it gains less than this share of what cooling would. */
const SETTLED = 0.1;
/** A settled temperature is divided by this: gently enough for its prices to start the next. */
const COOLING = 3;
/** Branching takes over once all that cooling could still gain is this share of the gap. */
const ACCURACY = 0.3;
/** The memory of one vertex's bundle in a warm start, roughly. */
const BUNDLE_BYTES = 20_000;

/**
 * The objective divided into a best-subset problem at each vertex and a problem on the graph for
 * each feature, each solved with its integrality, and tied together by Lagrange multipliers, called
 * prices here. A proximal bundle method on the smoothed dual finds the prices.
 */
export class LagrangianDecomposition implements Bounder<LagrangianWarm> {
  readonly coupling: Coupling;
  readonly search: VertexSearch;
  private spent = 0;
  private likely: LikelyCoefficients | undefined;

  constructor(
    private readonly proof: Proof,
    threads: Threads,
    /** Gₜ + ridge · I − diag(δ) is positive semidefinite. */
    delta: Float64Array,
    subgraphs: Subgraph[] = coverGraph(proof.problem.graph),
  ) {
    const { graph, features: D } = proof.problem;
    const taken = delta.map((value, i) => {
      const pull = smoothOf(proof.problem, i % D) * graph.neighbours[Math.floor(i / D)].length;
      return Math.max(LEAST_SHARE * value, Math.min(PIECES_SHARE * value, MOST_PULLS * pull));
    });
    this.coupling = new Coupling(proof.problem, subgraphs, taken);
    this.search = new VertexSearch(threads, this.coupling, delta);
  }

  get work(): number {
    return this.spent + this.search.work;
  }

  get warmBytes(): number {
    const prices = Float64Array.BYTES_PER_ELEMENT * this.coupling.size;
    return prices + BUNDLE_BYTES * this.proof.problem.graph.size;
  }

  /** A warm start at the best model so far. */
  start(): LagrangianWarm {
    const { support } = this.proof.best;
    const D = this.proof.problem.features;
    for (const d of D <= FEW_FEATURES ? Array(D).keys() : usedFeatures(support))
      this.coupling.add(d);
    const lists = {
      supports: support.map((selected) => [selected]),
      complete: support.map(() => false),
    };
    return { ...lists, prices: new Float64Array(2), tau: 0, proximalWeight: FIRST_PROXIMAL_WEIGHT };
  }

  /** `onStage` gets the vertices' mean z at the end of each temperature. */
  async bound(
    given: Node<LagrangianWarm>,
    onBound: (bound: number) => void,
    onStage?: (z: Float64Array) => Promise<void>,
  ): Promise<Bounded<LagrangianWarm> & { readonly own: number }> {
    const { proof, coupling, search } = this;
    const { region, warm } = given;
    region.charged.forEach((charged, d) => charged && coupling.add(d));
    const node = new LagrangianNode(proof, coupling, search, given, onBound);
    const ascent = new Ascent(this.extend(warm.prices));
    let { tau, proximalWeight } = warm;

    search.overwhelmed = false;
    await node.refresh(ascent.prices, tau, tau === 0 ? "prove" : "explore");
    // First prices may be far worse than the bound inherited, and need the heat to catch up.
    const behind = tau === 0 ? CATCH_UP * (proof.cutoff - node.own) : 0;
    tau = Math.max(tau, this.temperature(Math.max(node.gap, behind)));

    for (let round = 0; round < MOST_ROUNDS && node.gap > 0 && !search.overwhelmed; round++) {
      const { kept, settled, limit, z } = await this.round(node, ascent, tau, proximalWeight);
      if (kept < POOR_AGREEMENT) proximalWeight *= TIGHTENING;
      else if (kept > GOOD_AGREEMENT)
        proximalWeight = Math.max(proximalWeight / LOOSENING, LEAST_PROXIMAL_WEIGHT);
      if (!settled || node.gap <= 0) continue;
      await onStage?.(z);
      if (limit - node.bound < ACCURACY * node.gap || tau < COLDEST * proof.cutoff) break;
      tau /= COOLING;
    }

    const prices = this.extend(ascent.prices);
    if (node.gap > 0 && !search.overwhelmed) await node.refresh(prices, tau, "list");
    if (node.gap > 0) node.dual.evaluate(prices, tau);
    this.spent += node.work;
    const { bound, own } = node;
    return {
      region,
      bound,
      own,
      warm: {
        ...node.lists(),
        prices,
        tau,
        proximalWeight: Math.min(proximalWeight, MOST_INHERITED_WEIGHT),
      },
      z: node.dual.meanSupport(),
    };
  }

  /** Improves the prices against the bundles, and then the bundles against the prices. */
  private async round(
    node: LagrangianNode,
    ascent: Ascent,
    tau: number,
    proximalWeight: number,
  ): Promise<Round> {
    const { proof } = this;
    const start = (ascent.prices = this.extend(ascent.prices));
    ascent.beginRound(node.dual, tau, proximalWeight);
    const before = ascent.value;
    for (let step = 0; step < STEPS_A_ROUND && ascent.value < proof.cutoff; step++) {
      await proof.pause();
      if (!ascent.step()) break;
    }
    const hoped = ascent.value;
    // The soft value is about linear in τ, which shows what cooling to 0 would gain.
    const cooler = node.dual.evaluate(ascent.prices, (1 - PROBE) * tau);
    const warmth = Math.max(0, (1 / PROBE) * (cooler - hoped));
    const small = SETTLED * Math.max(warmth, tau);
    await node.refresh(ascent.prices, tau, hoped - before < small ? "prove" : "explore");

    const atStart = node.dual.evaluate(start, tau);
    const atEnd = node.dual.evaluate(ascent.prices, tau);
    // Prices that only looked good against the old bundles are given up.
    if (atStart > atEnd) ascent.prices = start;
    const z = node.dual.meanSupport();
    const grew = node.admitFeatures();
    const settled = hoped - Math.min(before, Math.max(atStart, atEnd)) < small;
    return {
      kept: (atEnd - atStart) / (hoped - before),
      settled,
      limit: grew ? Infinity : hoped + warmth,
      z,
    };
  }

  /** A temperature whose entropy, summed over the pieces, is a part of a gap. */
  private temperature(gap: number): number {
    const { graph, local } = this.proof.problem;
    return (
      (ENTROPY_SHARE * Math.min(gap, WIDEST_GAP * this.proof.cutoff)) /
      (graph.size * (1 + local / 2))
    );
  }

  /** Prices for the features that have got pieces since these were made. */
  private extend(prices: Float64Array): Float64Array {
    const { problem, best } = this.proof;
    if (prices.length === this.coupling.size) return prices;
    if (this.likely?.fit !== best) this.likely = new LikelyCoefficients(problem, best);
    return this.coupling.extend(prices, this.likely);
  }
}

interface Round {
  /** The share of the gain against the old bundles that the new ones confirm. */
  readonly kept: number;
  /** Whether this temperature has little more to give. */
  readonly settled: boolean;
  /** An estimate of the best bound that any prices could give. */
  readonly limit: number;
  readonly z: Float64Array;
}
