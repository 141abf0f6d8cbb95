import { addScaled, dot } from "@slowvary/linalg";
import type { Graph } from "@slowvary/problem";

/** Learning needs no more than a rough answer. */
const [MOST_STEPS, TOLERANCE] = [30, 1e-5];

/** Moves x toward the solution of (diag(own) + weight · L) x = b, by conjugate gradients. */
export function smoothOver(
  { edges, neighbours }: Graph,
  own: Float64Array,
  weight: number,
  b: Float64Array,
  x: Float64Array,
): void {
  const n = x.length;
  const product = new Float64Array(n);
  function multiply(v: Float64Array): Float64Array {
    for (let t = 0; t < n; t++) product[t] = own[t] * v[t];
    for (let e = 0; e < edges.length; e++) {
      const s = edges[e][0];
      const t = edges[e][1];
      const pull = weight * (v[s] - v[t]);
      product[s] += pull;
      product[t] -= pull;
    }
    return product;
  }
  const scale = own.map((value, t) => 1 / (value + weight * neighbours[t].length || Infinity));
  const residual = b.slice();
  addScaled(residual, -1, multiply(x));
  const direction = new Float64Array(n);
  const enough = TOLERANCE * b.reduce((sum, value, t) => sum + scale[t] * value ** 2, 0);
  for (let step = 0, previous = Infinity; step < MOST_STEPS; step++) {
    let size = 0;
    for (let t = 0; t < n; t++) size += scale[t] * residual[t] ** 2;
    if (size <= enough) return;
    for (let t = 0; t < n; t++)
      direction[t] = scale[t] * residual[t] + (size / previous) * direction[t];
    const curvature = dot(direction, multiply(direction));
    if (!(curvature > 0)) return;
    addScaled(x, size / curvature, direction);
    addScaled(residual, -size / curvature, product);
    previous = size;
  }
}
