import { smoothOf } from "@slowvary/problem";
import type { Dual } from "./dual.js";
import { CHANGES, GLOBAL, type Coupling } from "./coupling.js";
import { BETA, INVERSE, MEANS, SQUARE, Z } from "./soft-minimum.js";

/** The share of a disagreement between copies that counts as variance. */
const DISAGREEMENT = 0.5;
/** Keeps the mean of β given z = 1 finite where no copy is on. */
const LEAST_Z = 1e-6;
/** β² is overstated by this factor, so that β keeps some variance where it has one value. */
const SPREAD_MARGIN = 1.1;

/**
 * A positive definite matrix on the prices. Raising a by x and π by 2βx hardly changes what a copy
 * costs when it is on, so a slot's two prices are measured together:
 * xᵀMx = Σ diagonal · x², with π − lean · a in the place of each π.
 */
export class Metric {
  readonly diagonal: Float64Array;
  readonly lean: Float64Array;

  constructor(private readonly coupling: Coupling) {
    this.diagonal = new Float64Array(coupling.size);
    this.lean = new Float64Array(coupling.size);
  }

  /** x ← Mx */
  multiply(x: Float64Array): void {
    this.shear(x, -1, true);
    for (let i = 0; i < x.length; i++) x[i] *= this.diagonal[i];
    this.shear(x, -1, false);
  }

  /** x ← M⁻¹x */
  solve(x: Float64Array): void {
    this.shear(x, 1, false);
    for (let i = 0; i < x.length; i++) x[i] /= this.diagonal[i];
    this.shear(x, 1, true);
  }

  private shear(x: Float64Array, sign: number, ontoPi: boolean): void {
    const { slots, blockSize } = this.coupling;
    const [to, from] = ontoPi ? [slots, 0] : [0, slots];
    for (let block = this.coupling.block(0); block < x.length; block += blockSize) {
      for (let i = block; i < block + slots; i++) x[i + to] += sign * this.lean[i] * x[i + from];
    }
  }
}

/**
 * An estimate of the dual's curvature at its last evaluation, from the covariance of the copies'
 * (2β, z). `damping` is added to each variance; with a `trust` of 0, it is all that is left.
 */
export function curvatureOf(dual: Dual, tau: number, trust: number, damping: number): Metric {
  const { coupling, pieceMeans, vertexMeans } = dual;
  const { slots, slotsAt, subgraphs, features, problem } = coupling;
  const metric = new Metric(coupling);
  const { diagonal, lean } = metric;
  for (const which of [GLOBAL, CHANGES]) {
    diagonal[which] =
      (trust * (dual.budgetSpread[which] + Math.abs(dual.budgetSlopes[which]) + 1) + damping) / tau;
  }
  for (let column = 0; column < features.length; column++) {
    const block = coupling.block(column);
    for (let t = 0; t < slotsAt.length; t++) {
      const v = MEANS * (column * slotsAt.length + t);
      const d = features[column];
      const stiffness =
        coupling.slotDelta(t, d) +
        (smoothOf(problem, d) * problem.graph.neighbours[t].length) / slotsAt[t].length;
      const idle = 1 / stiffness + 1 / coupling.entry(t, d, d);
      const zv = vertexMeans[v + Z];
      const bv = vertexMeans[v + BETA];
      for (const slot of slotsAt[t]) {
        const p = MEANS * (column * slots + slot);
        const zp = pieceMeans[p + Z];
        const bp = pieceMeans[p + BETA];
        // Where the copies disagree, the curvature will appear as soon as the prices move.
        const floor = damping + trust * DISAGREEMENT * Math.abs(zp - zv);
        const typical = (bv + bp) / (zv + zp + LEAST_Z);
        const square = (vertexMeans[v + SQUARE] + pieceMeans[p + SQUARE]) / (zv + zp + LEAST_Z);
        const zz = trust * (zv * (1 - zv) + zp * (1 - zp)) + floor;
        const zb = trust * (bv * (1 - zv) + bp * (1 - zp)) + floor * typical;
        const bb =
          trust * (vertexMeans[v + SQUARE] - bv * bv + pieceMeans[p + SQUARE] - bp * bp) +
          floor * square * SPREAD_MARGIN;
        const quadratic =
          trust * (vertexMeans[v + INVERSE] + pieceMeans[p + INVERSE]) + floor * idle;
        lean[block + slot] = (2 * zb) / zz;
        diagonal[block + slot] = 2 * quadratic + (4 * Math.max(0, bb - (zb * zb) / zz)) / tau;
        diagonal[block + slots + slot] = zz / tau;
      }
    }
    for (let p = 0; p < subgraphs.length && coupling.sharesGlobal; p++) {
      const k = column * subgraphs.length + p;
      diagonal[block + 2 * slots + p] =
        (trust * (dual.offsetSpread[k] + DISAGREEMENT * Math.abs(dual.offsetSlopes[k])) + damping) /
        tau;
    }
  }
  return metric;
}
