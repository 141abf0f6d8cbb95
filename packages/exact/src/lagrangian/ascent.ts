import { addScaled, dot } from "@slowvary/linalg";
import { curvatureOf, type Metric } from "./curvature.js";
import type { Dual } from "./dual.js";

/** The curvature pairs that L-BFGS keeps. */
const MEMORY = 12;
/** Limits the step of a price that nothing reacts to yet. */
const DAMPING = 0.003;
/** The most that the curvature's own step length is stretched. */
const MOST_STRETCH = 3;
/** Backtracking steps before a direction is given up. */
const MOST_TRIALS = 12;
/** With no pair to scale by, half a step: the estimate ignores that the prices move together. */
const FIRST_STRETCH = 0.5;
/** Armijo's rule: a step must gain this share of what its slope promises. */
const ARMIJO = 1e-4;
/** Backtracking multiplies the length by a factor between these, so it neither stalls nor collapses. */
const [LEAST_SHRINK, MOST_SHRINK] = [0.1, 0.5];
/** Relative to the gain asked of its step, a pair with less curvature is noise, and is not kept. */
const LEAST_CURVATURE = 1e-4;
/** Multiplications a price in one step: four for each pair, and some for the metric. */
const STEP_WORK = 4 * (MEMORY + 10);

/**
 * L-BFGS on the soft dual, less a proximal term: a quadratic in the distance from where the round
 * began. The bundles describe the vertices only near there, and without the term prices run off to
 * where supports outside the bundles are far better.
 */
export class Ascent {
  /** The dual at `prices`, without the proximal term. */
  value = -Infinity;
  private penalised = -Infinity;
  private gradient: Float64Array = new Float64Array(0);
  private pairs: { s: Float64Array; y: Float64Array; sy: number }[] = [];
  private round!: {
    dual: Dual;
    tau: number;
    proximalWeight: number;
    centre: Float64Array;
    proximal: Metric;
  };

  constructor(public prices: Float64Array) {}

  /** Must follow any change of the dual, the temperature or the prices. */
  beginRound(dual: Dual, tau: number, proximalWeight: number): void {
    if (tau !== this.round?.tau || this.prices.length !== this.gradient.length) this.pairs = [];
    this.penalised = this.value = dual.evaluate(this.prices, tau);
    this.gradient = dual.gradient();
    this.round = {
      dual,
      tau,
      proximalWeight,
      centre: this.prices,
      proximal: curvatureOf(dual, tau, 0, proximalWeight),
    };
  }

  /** False if no better prices are in sight. The dual is left evaluated at `prices`. */
  step(): boolean {
    const { dual, tau, proximalWeight } = this.round;
    const direction = this.direction(curvatureOf(dual, tau, 1, proximalWeight + DAMPING));
    const slope = dot(direction, this.gradient);
    dual.work += STEP_WORK * direction.length;
    for (let length = 1, trial = 0; trial < MOST_TRIALS && slope > 0; trial++) {
      const gain = this.tryStep(direction, length, ARMIJO * length * slope);
      if (gain === undefined) return true;
      // The top of the parabola through what is known, kept within reason.
      length *=
        Math.max(
          LEAST_SHRINK,
          Math.min(MOST_SHRINK, (0.5 * length * slope) / (length * slope - gain)),
        ) || LEAST_SHRINK;
    }
    const hadMemory = this.pairs.length > 0;
    this.pairs = [];
    dual.evaluate(this.prices, tau);
    return hadMemory;
  }

  /** Takes the step if it gains more than `least`; otherwise returns what it would have gained. */
  private tryStep(direction: Float64Array, length: number, least: number): number | undefined {
    const { dual, tau, centre, proximal } = this.round;
    const prices = this.prices.slice();
    addScaled(prices, length, direction);
    const strayed = prices.slice();
    addScaled(strayed, -1, centre);
    const pull = strayed.slice();
    proximal.multiply(pull);
    const value = dual.evaluate(prices, tau);
    const penalised = value - dot(strayed, pull) / 2;
    if (!(penalised - this.penalised > least)) return penalised - this.penalised;

    const [s, y] = [prices.slice(), this.gradient];
    addScaled(s, -1, this.prices);
    [this.prices, this.value, this.penalised, this.gradient] = [
      prices,
      value,
      penalised,
      dual.gradient(),
    ];
    addScaled(this.gradient, -1, pull);
    addScaled(y, -1, this.gradient);
    const sy = dot(s, y);
    if (sy > LEAST_CURVATURE * least) this.pairs.push({ s, y, sy });
    if (this.pairs.length > MEMORY) this.pairs.shift();
    return undefined;
  }

  private direction(curvature: Metric): Float64Array {
    const { pairs } = this;
    const direction = this.gradient.slice();
    const weights: number[] = [];
    for (let k = pairs.length - 1; k >= 0; k--) {
      weights[k] = dot(pairs[k].s, direction) / pairs[k].sy;
      addScaled(direction, -weights[k], pairs[k].y);
    }
    curvature.solve(direction);
    let stretch = FIRST_STRETCH;
    const last = pairs.at(-1);
    if (last) {
      const scaled = last.y.slice();
      curvature.solve(scaled);
      stretch = Math.min(MOST_STRETCH, last.sy / dot(last.y, scaled));
    }
    for (let i = 0; i < direction.length; i++) direction[i] *= stretch;
    pairs.forEach(({ s, y, sy }, k) =>
      addScaled(direction, weights[k] - dot(y, direction) / sy, s),
    );
    return direction;
  }
}
