import type { Cut } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import { FREE, OFF, ON, type Region } from "../region.js";
import { EdgeFlow } from "./flow.js";

/** What a unit of each budget costs. Any that are not negative give a valid bound. */
export interface BudgetPrices {
  readonly local: Float64Array;
  readonly global: number;
  readonly changes: number;
}

export interface Priced {
  readonly bound: number;
  /** Each z's reduced cost. */
  readonly reduced: Float64Array;
  /** What each feature adds to the bound if s = 1. Below zero, the feature is wanted. */
  readonly ifUsed: Float64Array;
}

/**
 * The least value of a cut over a region, bounded in our own arithmetic: with the budgets priced,
 * the features no longer interact, and each is a minimum cut of the graph.
 */
export function priceCut(problem: Problem, cut: Cut, prices: BudgetPrices, region: Region): Priced {
  const { features: D, graph } = problem;
  const T = graph.size;
  const flow = new EdgeFlow(graph);
  const reduced = new Float64Array(T * D);
  const ifUsed = new Float64Array(D);
  const r = new Float64Array(T);
  const state = new Uint8Array(T);
  const least = (): number => {
    let sum = prices.global;
    for (let t = 0; t < T; t++) if (state[t] === ON || (state[t] === FREE && r[t] < 0)) sum += r[t];
    return sum;
  };

  let bound = cut.constant - prices.global * problem.global - prices.changes * problem.changes;
  for (let t = 0; t < T; t++) bound -= prices.local[t] * problem.local;
  for (let d = 0; d < D; d++) {
    for (let t = 0; t < T; t++) {
      r[t] = cut.gradient[t * D + d] + prices.local[t];
      state[t] = region.state[t * D + d];
    }
    if (region.charged[d] || least() < prices.global) flow.balance(r, state, prices.changes);
    ifUsed[d] = least();
    bound += region.charged[d] ? ifUsed[d] : Math.min(0, ifUsed[d]);
    for (let t = 0; t < T; t++) reduced[t * D + d] = r[t];
  }
  return { bound, reduced, ifUsed };
}

/** Fixes each z whose other value would take the bound to the cutoff. */
export function fixByReducedCost(proof: Proof, region: Region, priced: Priced): void {
  const { bound, reduced, ifUsed } = priced;
  const D = ifUsed.length;
  const { cutoff } = proof;
  for (let i = 0; i < reduced.length; i++) {
    if (region.state[i] !== FREE) continue;
    const d = i % D;
    const ifUnused = region.charged[d] ? Infinity : bound - Math.min(0, ifUsed[d]);
    const used = region.charged[d] ? bound : ifUnused + ifUsed[d];
    const ifOn = used + Math.max(0, reduced[i]);
    const ifOff = Math.min(ifUnused, used + Math.max(0, -reduced[i]));
    if (Math.max(ifOn, ifOff) < cutoff) continue;
    region.state[i] = ifOn >= ifOff ? OFF : ON;
    proof.discard(Math.max(ifOn, ifOff));
  }
}
