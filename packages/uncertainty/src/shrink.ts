import type { Graph } from "@slowvary/problem";

/** A sum that is some level times a χ² variable of so many degrees of freedom. */
export interface Tally {
  readonly sum: number;
  readonly freedom: number;
}

/** What the overall level counts for among a vertex's neighbours at least, in degrees of freedom. */
const OVERALL_FREEDOM = 8;
/** The variance of a level's logarithm about its prior's: what is supposed at first, and the least. */
const [SUPPOSED_VARIANCE, LEAST_VARIANCE] = [0.25, 0.02];
/** A tally of fewer degrees of freedom says too little about that variance, and more add nothing. */
const [LEAST_FREEDOM, AMPLE_FREEDOM] = [3, 20];
/** No level is taken to be further below its neighbours'. */
const LEAST_RATIO = 1e-4;

/**
 * Estimates each vertex's level, shrunk toward its neighbours'. The logarithm has a normal prior about
 * theirs, whose variance is learned, so a quiet vertex among noisy ones stays quiet if it has the rows to
 * show it. The neighbours' level is drawn toward the overall one likewise. The function takes the vertex's tally, or another in its place.
 */
export function shrinker(
  graph: Graph,
  tallies: readonly Tally[],
): (vertex: number, own?: Tally) => number {
  const all = totalOf(tallies);
  const level = all.sum / all.freedom;
  if (!(level > 0)) return () => 0;
  const neighbours = graph.neighbours.map((some) => totalOf(some.map((s) => tallies[s])));
  const freedom = Math.max(OVERALL_FREEDOM, 2 / varianceAbout(neighbours, () => level));
  const priors = neighbours.map((some) => (some.sum + freedom * level) / (some.freedom + freedom));
  const strength = 2 / varianceAbout(tallies, (t) => priors[t]);
  return (t, own = tallies[t]) =>
    own.freedom > 0
      ? priors[t] * likeliestRatio(own.sum / priors[t], own.freedom, strength)
      : priors[t];
}

function totalOf(tallies: readonly Tally[]): Tally {
  let [sum, freedom] = [0, 0];
  for (const tally of tallies) {
    sum += tally.sum;
    freedom += tally.freedom;
  }
  return { sum, freedom };
}

/** By moments: chance alone gives a tally's logarithm a variance of about 2 / (freedom − 1). */
function varianceAbout(tallies: readonly Tally[], levelAt: (vertex: number) => number): number {
  let [excess, weights] = [AMPLE_FREEDOM * SUPPOSED_VARIANCE, AMPLE_FREEDOM];
  tallies.forEach(({ sum, freedom }, t) => {
    if (freedom < LEAST_FREEDOM) return;
    const ratio = sum / freedom / levelAt(t);
    const weight = Math.min(freedom, AMPLE_FREEDOM);
    excess += weight * (Math.log(Math.max(ratio, LEAST_RATIO)) ** 2 - 2 / (freedom - 1));
    weights += weight;
  });
  return Math.max(LEAST_VARIANCE, excess / weights);
}

/** The x with sum / x − freedom = strength · log x. In log x that is convex, so Newton's method converges. */
function likeliestRatio(sum: number, freedom: number, strength: number): number {
  let log = Math.log(Math.max(LEAST_RATIO, (sum + strength) / (freedom + strength)));
  for (let step = Infinity; Math.abs(step) > 1e-6; log += step) {
    const seen = Math.max(sum, LEAST_RATIO * freedom) * Math.exp(-log);
    step = Math.max(-1, (seen - freedom - strength * log) / (seen + strength));
  }
  return Math.exp(log);
}
