import { shapeAt, type Curve, type Scores, type Shape } from "@slowvary/statistics";
import type { Proposal, Term } from "./term.js";

/** A term as a model holds it. Without a proposal, the rows have shown no shape. */
export function shapeOf(
  { placed, sums }: Term,
  levels: readonly string[] | undefined,
  proposal: Proposal | undefined,
  weight: Float64Array,
): Shape {
  const mass = sums.totals;
  if (levels) return scoresOf(levels, mass, proposal);
  const curve = curveOf(placed.knots!, mass, proposal);
  return weight.includes(0) ? withinRows(curve, placed.values, weight) : curve;
}

/** The knots also span a fold's held-out rows. Those must meet a flat end, as new rows will. */
function withinRows(curve: Curve, values: Float64Array, weight: Float64Array): Curve {
  let [least, most] = [Infinity, -Infinity];
  for (let r = 0; r < values.length; r++) {
    if (weight[r] > 0 && values[r] < least) least = values[r];
    if (weight[r] > 0 && values[r] > most) most = values[r];
  }
  const [first, last] = [curve.x[0], curve.x[curve.x.length - 1]];
  const [low, high] = [Math.max(first, least), Math.min(last, most)];
  if (!(low < high) || (low === first && high === last)) return curve;
  const x = [low, ...curve.x.filter((knot) => knot > low && knot < high), high];
  return { ...curve, x, y: x.map((knot) => shapeAt(curve, knot)) };
}

function meanOf(values: ArrayLike<number>, mass: Float64Array): number {
  let [sum, rows] = [0, 0];
  for (let j = 0; j < values.length; j++) [sum, rows] = [sum + mass[j] * values[j], rows + mass[j]];
  return rows > 0 ? sum / rows : values[0];
}

function scoresOf(levels: readonly string[], mass: Float64Array, proposal?: Proposal): Scores {
  const seen = [...mass.keys()].filter((j) => mass[j] > 0);
  // Two levels have only one shape, so there is nothing to learn, and nothing to overfit.
  const scores = proposal?.y ?? mass.map((_, j) => Number(seen.length === 2 && j === seen[1]));
  const mean = meanOf(scores, mass);
  const y = Array.from(scores, (score, j) =>
    mass[j] > 0 && (!proposal || score !== 0) ? score - mean + 0 : 0,
  );
  return { levels, y: y.slice(0, -1), missing: y[levels.length] };
}

/** A line is y = x, so that its coefficient is a slope. */
function curveOf(knots: readonly number[], mass: Float64Array, proposal?: Proposal): Curve {
  const [low, high] = [knots[0], knots[knots.length - 1]];
  const ends = low < high ? [low, high] : [low];
  const line = { x: ends, y: ends, missing: meanOf(knots, mass) + 0 };
  const hasGaps = mass[knots.length] > 0;
  if (!proposal || (proposal.isStraight && !hasGaps)) return line;

  const mean = meanOf(proposal.y, mass);
  const y = Array.from(proposal.y, (value) => value - mean + 0);
  const missing = hasGaps ? y[knots.length] : 0;
  if (!proposal.isStraight) return { x: knots, y: y.slice(0, -1), missing };
  const [first, last] = [y[0], y[knots.length - 1]];
  const along = (missing - first) / (last - first);
  if (Math.abs(along - 0.5) <= 2) return { ...line, missing: low + along * (high - low) };
  // An empty cell matters far more than the number does, so it has no place on the line.
  return low < high
    ? { x: [low, low + (high - low) / 2, high], y: [first, (first + last) / 2, last], missing }
    : { x: ends, y: [first], missing };
}
