import type { Proof } from "@slowvary/search";
import { FREE, OFF, ON, type Region } from "../region.js";
import { Dual } from "./dual.js";
import { CHANGES, GLOBAL, type Coupling } from "./coupling.js";
import { Bundle, type Supports } from "./bundle.js";
import { MEANS, Z } from "./soft-minimum.js";
import type { VertexSearch } from "./vertex-search.js";
import type { VertexResult } from "./vertex-task.js";

export interface VertexLists {
  readonly supports: readonly Supports[];
  /** Whether a vertex's list holds every support that a model below the cutoff could have there. */
  readonly complete: readonly boolean[];
}

/** What a search of the vertices is for: better bundles, a bound too, or complete lists as well. */
export type Purpose = "explore" | "prove" | "list";

/** A search lists this many supports a vertex, and a bundle keeps this many older ones beside them. */
const LISTED = 40;
const KEPT = 80;
/** A complete list may be this long. */
const LONGEST_LIST = 200;
/** A feature gets pieces once some vertex's mean z for it is above this. */
const IN_PLAY = 0.002;
/** A search starts from this many of its bundle's best supports. */
const SEEDS = 3;
/** A search lists supports this many temperatures beyond the gap, since prices will move. */
const LISTED_TEMPERATURES = 100;
/** A complete list reaches this factor further than it must, so that rounding cannot spoil it. */
const LIST_MARGIN = 1.01;
/** A search becomes a proof once the bundles would leave less than this share of the gap, */
const WORTH_PROVING = 0.3;
/** and may leave unproven this share of what they would leave. */
const DOUBT = 0.2;
/** Multiplications to factor one support of a bundle, roughly. */
const SUPPORT_WORK = 1000;

/**
 * The Lagrangian bound on one region: the vertices' bundles, and the exact searches that make it a
 * proof.
 */
export class LagrangianNode {
  /** The best bound that these searches have proven, and that or the one inherited. */
  own = -Infinity;
  bound: number;
  dual: Dual;
  private readonly region: Region;
  private readonly complete: boolean[];
  private spent = 0;

  constructor(
    private readonly proof: Proof,
    private readonly coupling: Coupling,
    private readonly search: VertexSearch,
    { region, bound, warm }: { region: Region; bound: number; warm: VertexLists },
    private readonly onBound: (bound: number) => void,
  ) {
    this.region = region;
    this.bound = bound;
    this.complete = [...warm.complete];
    this.dual = this.createDual(warm.supports);
  }

  get work(): number {
    return this.spent + this.dual.work;
  }

  /** How far the bound is below the cutoff. */
  get gap(): number {
    return this.proof.cutoff - this.bound;
  }

  lists(): VertexLists {
    return {
      supports: this.dual.bundles.map((bundle) => bundle.supports),
      complete: this.complete,
    };
  }

  /** Searches the vertices at these prices, and takes what it finds into the bound and the bundles. */
  async refresh(given: Float64Array, tau: number, purpose: Purpose): Promise<void> {
    const { proof, dual } = this;
    const prices = given.slice();
    for (const which of [GLOBAL, CHANGES]) prices[which] = Math.max(0, prices[which]);
    const hoped = dual.evaluate(prices, 0);
    // A complete list with no support left, or a piece with no set: nothing here is below the cutoff.
    if (hoped === Infinity) return this.raise(proof.cutoff);

    const found = await this.searchOpenVertices(prices, tau, purpose, hoped);
    const least = dual.vertexValues.map((value, t) => found[t]?.bound ?? value);
    const bound = least.reduce((sum, value) => sum + value, dual.rest);
    this.raise(bound);
    if (this.gap > 0 && !Number.isNaN(bound))
      this.updateBundles(found, least, proof.cutoff - bound);
  }

  /** Gives pieces to the features that the vertices used at the last soft evaluation. */
  admitFeatures(): boolean {
    const { coupling } = this;
    const before = coupling.features.length;
    for (const { features, means } of this.dual.bundles) {
      for (const d of features.filter((_, i) => means[MEANS * i + Z] > IN_PLAY)) coupling.add(d);
    }
    if (coupling.features.length === before) return false;
    this.rebuild(this.lists().supports);
    return true;
  }

  private async searchOpenVertices(
    prices: Float64Array,
    tau: number,
    purpose: Purpose,
    hoped: number,
  ): Promise<(VertexResult | undefined)[]> {
    const open = [...this.complete.keys()].filter((t) => !this.complete[t]);
    const short = this.proof.cutoff - hoped;
    const options =
      purpose === "list"
        ? { keep: LONGEST_LIST, slack: LIST_MARGIN * Math.max(0, short), reach: Infinity }
        : { keep: LISTED, slack: LISTED_TEMPERATURES * tau + Math.max(0, this.gap), reach: 0 };
    // A proof is also worth its cost when the bundles say that it would close much of the gap. Any
    // doubt matters if they say that it would close all.
    const proving = purpose !== "explore" || short < WORTH_PROVING * this.gap;
    const shortfall = short <= 0 ? -short : proving ? DOUBT * short : undefined;
    const requests = open.map((vertex) => ({
      vertex,
      seeds: this.dual.bundles[vertex].best(SEEDS),
      ...options,
    }));
    const results = await this.search.run(this.region, prices, requests, shortfall);
    const found: (VertexResult | undefined)[] = [];
    open.forEach((t, k) => (found[t] = results[k]));
    return found;
  }

  /** A support that costs its vertex `room` more than the least is in no model below the cutoff. */
  private updateBundles(
    found: (VertexResult | undefined)[],
    least: Float64Array,
    room: number,
  ): void {
    const { complete } = this;
    const supports = this.dual.bundles.map((bundle, t): Supports => {
      const result = found[t];
      if (!result) return bundle.best(Infinity, room);
      complete[t] = result.unlisted >= least[t] + room;
      const listed = result.subsets.filter(({ value }) => !complete[t] || value <= least[t] + room);
      const others = complete[t] ? [] : [...result.guards, ...bundle.best(KEPT)];
      return [...listed.map(({ indices }) => indices), ...others];
    });
    if (complete.includes(true)) this.proof.discard(this.proof.cutoff);
    supports.forEach((list, t) => complete[t] && this.fixAgreed(t, list));
    this.rebuild(supports);
  }

  private raise(bound: number): void {
    if (bound > this.own) this.own = bound;
    if (bound > this.bound) this.onBound((this.bound = bound));
  }

  /** Fixes the z on which all of a vertex's remaining supports agree. */
  private fixAgreed(t: number, supports: Supports): void {
    const state = this.region.at(t);
    const counts = new Int32Array(state.length);
    for (const support of supports) for (const d of support) counts[d]++;
    counts.forEach((count, d) => {
      if (state[d] === FREE && count === 0) state[d] = OFF;
      else if (state[d] === FREE && count === supports.length) state[d] = ON;
    });
  }

  private rebuild(supports: readonly Supports[]): void {
    this.spent += this.dual.work;
    this.dual = this.createDual(supports);
  }

  private createDual(lists: readonly Supports[]): Dual {
    const { coupling, region } = this;
    const bundles = lists.map((list, t) => {
      const state = region.at(t);
      const on = region.features(t, ON);
      const fits = (support: readonly number[]): boolean =>
        support.every((d) => state[d] !== OFF) && on.every((d) => support.includes(d));
      const extras = this.complete[t] ? [] : [on, this.proof.best.support[t]];
      const kept = [...list, ...extras].filter(fits);
      this.spent += SUPPORT_WORK * kept.length;
      return new Bundle(kept, coupling.problem.features, (d, e) => coupling.entry(t, d, e));
    });
    return new Dual(coupling, region, bundles);
  }
}
