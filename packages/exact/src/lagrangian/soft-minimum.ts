/** Options this many temperatures above the least have no weight worth computing. */
export const HORIZON = 24;

/** −τ·log(e^(−a/τ) + e^(−b/τ)), which is the plain minimum at τ = 0. */
export function softMinimum(a: number, b: number, tau: number): number {
  const distance = Math.abs(a - b);
  if (!(distance < HORIZON * tau)) return Math.min(a, b);
  return Math.min(a, b) - tau * Math.log1p(Math.exp(-distance / tau));
}

/** The weight of an option of this cost in a soft minimum of that value. */
export function share(cost: number, minimum: number, tau: number): number {
  return cost - minimum < HORIZON * tau ? Math.exp((minimum - cost) / tau) : 0;
}

/**
 * What a piece's soft minimum expects of its copy of each coefficient. Entry i starts at 4·i:
 * z, β, β², and the diagonal of the inverse matrix, each counted as 0 where the copy is off.
 */
export type Means = Float64Array;
export const [Z, BETA, SQUARE, INVERSE, MEANS] = [0, 1, 2, 3, 4];

export function addMeans(
  means: Means,
  i: number,
  weight: number,
  beta: number,
  inverse: number,
): void {
  const at = MEANS * i;
  means[at] += weight;
  means[at + 1] += weight * beta;
  means[at + 2] += weight * beta * beta;
  means[at + 3] += weight * inverse;
}
