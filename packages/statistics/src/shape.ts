interface AnyShape {
  /** The y of an empty cell. */
  readonly missing: number;
  /** The training rows' spread: the share at each level, or in equal steps from the first x to the last. */
  readonly shares?: readonly number[];
}

/** Straight between its corners, and flat beyond the first and the last. */
export interface Curve extends AnyShape {
  /** Ascending, in the column's own units. A date is days since 1970-01-01. */
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** A score for each level. They average 0, which is what an unseen level gets. */
export interface Scores extends AnyShape {
  readonly levels: readonly string[];
  readonly y: readonly number[];
}

/** Turns a column into one feature. */
export type Shape = Curve | Scores;

/** The last of the ascending knots that is at most x, but neither before the first nor the very last. */
export function intervalOf(knots: ArrayLike<number>, x: number): number {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The y of a number, or of a level's index. NaN is an empty cell. */
export function shapeAt(shape: Shape, value: number): number {
  if (Number.isNaN(value)) return shape.missing;
  if ("levels" in shape) return shape.y[value] ?? 0;
  const { x, y } = shape;
  if (value <= x[0]) return y[0];
  if (value >= x[x.length - 1]) return y[x.length - 1];
  const k = intervalOf(x, value);
  return y[k] + (y[k + 1] - y[k]) * ((value - x[k]) / (x[k + 1] - x[k]));
}
