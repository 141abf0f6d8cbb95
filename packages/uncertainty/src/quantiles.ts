import { LOG_ODDS, toLogOdds } from "@slowvary/model/core";

const PROBABILITIES = /* @__PURE__ */ LOG_ODDS.map((logOdds) => 1 / (1 + Math.exp(-logOdds)));

/**
 * At `LOG_ODDS`, of two values or more, which it sorts. A new value falls below the k-th of n with the
 * probability k / (n + 1). Beyond the extremes, a tail goes on as it has come from the median.
 */
export function quantilesOf(values: Float64Array): number[] {
  const n = values.sort().length;
  const atRank = (rank: number): number => {
    const k = Math.min(Math.floor(rank), n - 1);
    return values[k - 1] + (rank - k) * (values[k] - values[k - 1]);
  };
  const [median, reach] = [atRank((n + 1) / 2), toLogOdds(n / (n + 1))];
  let last = -Infinity;
  return PROBABILITIES.map((probability, k) => {
    const rank = probability * (n + 1);
    const extreme = values[rank < 1 ? 0 : n - 1];
    const beyond = median + ((extreme - median) * Math.abs(LOG_ODDS[k])) / reach;
    // Rounding must not make them fall.
    return (last = Math.max(last, rank < 1 || rank > n ? beyond : atRank(rank)));
  });
}

/** A standard normal variable's, by Newton's method from 0, which never overshoots. */
export function normalQuantiles(): number[] {
  return PROBABILITIES.map((probability) => {
    let z = 0;
    for (let step = Infinity; Math.abs(step) > 1e-10; z += step) {
      // Φ(z) = ½ + φ(z) · (z + z³/3 + z⁵/(3·5) + …)
      let series = 0;
      for (let term = z, k = 3; Math.abs(term) > 1e-16; term *= (z * z) / k, k += 2) series += term;
      step = (probability - 0.5) * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2) - series;
    }
    return z;
  });
}
