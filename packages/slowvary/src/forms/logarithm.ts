import type { HeldRows } from "@slowvary/statistics";

/** A vertex's factor is drawn toward the overall one as if by so many rows. */
const POOLING = 100;
/** Beyond this, an exponential is infinite. */
const LARGEST = 700;

/**
 * Each vertex's factor on the exponential of a fitted logarithm, which alone would be too low for a
 * mean. With them, the predictions for these rows add up to their targets.
 */
export function smearingOf(
  { starts, target, weight }: Pick<HeldRows, "starts" | "target" | "weight">,
  exponentials: Float64Array,
): number[] {
  const sums = Array.from(starts.subarray(1), (end, t) => {
    let [actual, predicted] = [0, 0];
    for (let r = starts[t]; r < end; r++) {
      actual += weight[r] * target[r];
      predicted += weight[r] * exponentials[r];
    }
    return { actual, predicted, count: end - starts[t] };
  });
  const total = (of: (own: (typeof sums)[number], t: number) => number): number =>
    sums.reduce((sum, own, t) => sum + of(own, t), 0);
  const actual = total((own) => own.actual);
  const overall = actual / total((own) => own.predicted);
  const factors = sums.map((own) => {
    const share = own.count / (own.count + POOLING);
    return own.predicted > 0 ? overall + share * (own.actual / own.predicted - overall) : overall;
  });
  const scale = actual / total((own, t) => factors[t] * own.predicted);
  return factors.map((factor) => scale * factor);
}

export function exponentiate(sums: Float64Array): Float64Array {
  for (let r = 0; r < sums.length; r++) sums[r] = Math.exp(Math.min(LARGEST, sums[r]));
  return sums;
}

/** Each vertex's sum of squared errors. */
export function errorsOf(
  { starts, target, weight }: Pick<HeldRows, "starts" | "target" | "weight">,
  exponentials: Float64Array,
  smearing: readonly number[],
): number[] {
  return smearing.map((factor, t) => {
    let error = 0;
    for (let r = starts[t]; r < starts[t + 1]; r++)
      error += weight[r] * (target[r] - factor * exponentials[r]) ** 2;
    return error;
  });
}

/** The squared error about a value. */
export function squaresAbout({ target, weight }: HeldRows, centre: number): number {
  return target.reduce((sum, value, r) => sum + weight[r] * (value - centre) ** 2, 0);
}

export function meanTarget({ target, weight }: HeldRows): number {
  return (
    target.reduce((sum, value, r) => sum + weight[r] * value, 0) / weight.reduce((a, b) => a + b)
  );
}
