export const FAMILY_NAMES = ["binomial", "poisson"] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

/** A loss with its canonical link, for one row of weight 1. η is the linear predictor. */
export interface Family {
  readonly name: FamilyName;
  /** The largest target, and the limit of the means. The least is 0. */
  readonly most: number;
  /** η from a mean. */
  link(mean: number): number;
  /** The inverse of the link. */
  mean(eta: number): number;
  /** Of a target with this mean. Under a canonical link it is also the working weight, d mean / dη. */
  variance(mean: number): number;
  /** `mean` is that of η, which the caller has already. */
  deviance(y: number, eta: number, mean: number): number;
  /** The least over η of deviance + 2 · (y − m) · η, for any m from 0 to `most`. */
  conjugate(y: number, m: number): number;
}

function xLogX(x: number): number {
  return x === 0 || x === 1 ? 0 : x * Math.log(x);
}

function entropy(p: number): number {
  return -xLogX(p) - xLogX(1 - p);
}

const binomial: Family = {
  name: "binomial",
  most: 1,
  link: (mean) => Math.log(mean / (1 - mean)),
  mean: (eta) => 1 / (1 + Math.exp(-eta)),
  variance: (mean) => mean * (1 - mean),
  // log(1 + exp η) − yη, from whichever probability is the larger, so that nothing overflows.
  deviance: (y, eta, mean) =>
    2 * ((eta > 0 ? (1 - y) * eta - Math.log(mean) : -y * eta - Math.log1p(-mean)) - entropy(y)),
  conjugate: (y, m) => 2 * (entropy(m) - entropy(y)),
};

const poisson: Family = {
  name: "poisson",
  most: Infinity,
  link: (mean) => Math.log(mean),
  mean: (eta) => Math.exp(eta),
  variance: (mean) => mean,
  deviance: (y, eta, mean) => 2 * (y > 0 ? y * (Math.log(y) - eta) + (mean - y) : mean),
  conjugate: (y, m) => 2 * (xLogX(y) - xLogX(m) + (m - y)),
};

export const FAMILIES: Readonly<Record<FamilyName, Family>> = { binomial, poisson };
