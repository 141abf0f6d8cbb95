import { forEachSupport } from "@slowvary/reference";
import { Proof } from "@slowvary/search";
import { FREE, OFF, ON, Region } from "../src/region.js";

export { expectSound, instanceOf, problemOf, slackOf } from "../../search/test/problems.js";

/** A proof that never ends by itself and rules nothing out, so that a bound stands on its own. */
export function idleProof(problem, options = {}) {
  const proof = new Proof(problem, { gap: 0, ...options });
  Object.defineProperty(proof, "cutoff", { value: 2 * proof.best.objective + 1e-9 });
  return proof;
}

/** A region with a few random decisions; undefined if they break a budget. */
export function randomRegion(problem, random) {
  const region = new Region(problem);
  for (let count = random.below(4); count > 0; count--) {
    const i = random.below(region.state.length);
    if (region.state[i] !== FREE) continue;
    if (random.below(4) === 0) region.charged[i % problem.features] = 1;
    else region.state[i] = random.pick([ON, OFF]);
  }
  return region.propagate() ? region : undefined;
}

/** The least objective inside a region and outside it, by enumeration. */
export function leastIn(instance, { state, charged }) {
  const D = instance.features;
  const least = { inside: Infinity, outside: Infinity };
  forEachSupport(instance, (masks, objective) => {
    const uses = (i) => (masks[Math.floor(i / D)] >> (i % D)) & 1;
    const counted = charged.filter((s, d) => s || masks.some((mask) => (mask >> d) & 1)).length;
    const agrees = state.every((s, i) => s === FREE || uses(i) === +(s === ON));
    const side = agrees && counted <= instance.global ? "inside" : "outside";
    least[side] = Math.min(least[side], objective);
  });
  return least;
}
