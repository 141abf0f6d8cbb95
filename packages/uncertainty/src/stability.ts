import { addScaled } from "@slowvary/linalg";
import { usedFeatures, type Regression, type Support } from "@slowvary/problem";
import { gramOn } from "./covariance.js";

/** Features that swap places are twins only if each explains at least about half of the other. */
const LEAST_CORRELATION = 0.7;

/** For each of D features, the share of the fits that use it anywhere. */
export function stabilityOf(fits: readonly Support[], D: number): number[] {
  const counts = new Array<number>(D).fill(0);
  for (const fit of fits) for (const d of usedFeatures(fit)) counts[d]++;
  return counts.map((count) => count / fits.length);
}

/**
 * For each of D features, the one most correlated with it that takes its place: one fit has the first
 * without the second, and another the second without the first. Null if there is none.
 */
export function twinsOf(
  regression: Pick<Regression, "features" | "vertices">,
  fits: readonly Support[],
  D: number,
): (number | null)[] {
  const chosen = fits.map((fit) => new Set(usedFeatures(fit)));
  const wavering = usedFeatures(chosen.map((set) => [...set])).filter((d) =>
    chosen.some((set) => !set.has(d)),
  );
  const twins = new Array<number | null>(D).fill(null);
  const n = wavering.length;
  if (n < 2) return twins;

  const gram = new Float64Array(n * n);
  regression.vertices.forEach((_, t) => addScaled(gram, 1, gramOn(regression, t, wavering)));
  const lengths = wavering.map((_, i) => Math.sqrt(gram[i * n + i]));
  const replaces = (d: number, e: number): boolean =>
    chosen.some((set) => set.has(d) && !set.has(e));
  wavering.forEach((d, i) => {
    let most = LEAST_CORRELATION;
    wavering.forEach((e, j) => {
      const correlation = Math.abs(gram[i * n + j]) / lengths[i] / lengths[j];
      if (correlation > most && replaces(d, e) && replaces(e, d))
        [most, twins[d]] = [correlation, e];
    });
  });
  return twins;
}
