import { intervalOf, knotsOf, sortedValues, type HeldColumn } from "@slowvary/statistics";

/**
 * A column's rows among the places at which its shape has a value: its knots or levels, and last the
 * empty cell. A row is at `place`, but for a `share` of it that is at the next. It owes nothing to
 * the target, so all folds use the same.
 */
export interface Placed {
  /** None for a text. */
  readonly knots?: readonly number[];
  /** The cells themselves. */
  readonly values: Float64Array;
  readonly places: number;
  readonly place: Uint16Array;
  readonly share?: Float32Array;
}

/** A curve has a knot for so many rows, within these limits. Time has room for more. */
const [ROWS_A_KNOT, LEAST_KNOTS, MOST_KNOTS, MOST_IN_TIME] = [30, 5, 24, 48];

export function placeRows(column: HeldColumn, curved: boolean): Placed {
  const { values, levels } = column;
  const place = new Uint16Array(values.length);
  if (levels) {
    for (let r = 0; r < values.length; r++)
      place[r] = Number.isNaN(values[r]) ? levels.length : values[r];
    return { values, places: levels.length + 1, place };
  }
  const knots = chooseKnots(column, curved);
  const share = new Float32Array(values.length);
  for (let r = 0; r < values.length; r++) {
    if (Number.isNaN(values[r])) place[r] = knots.length;
    else if (knots.length > 1) {
      const k = (place[r] = intervalOf(knots, values[r]));
      share[r] = Math.min(1, Math.max(0, (values[r] - knots[k]) / (knots[k + 1] - knots[k])));
    }
  }
  return { knots, values, places: knots.length + 1, place, share };
}

function chooseKnots({ values, kind, basis }: HeldColumn, curved: boolean): number[] {
  const sorted = sortedValues(values);
  const most = kind === "date" ? MOST_IN_TIME : MOST_KNOTS;
  const count = Math.max(LEAST_KNOTS, Math.min(most, Math.round(sorted.length / ROWS_A_KNOT)));
  const knots = knotsOf(sorted, curved ? count : 2);
  if (knots.length === 0) return [0];
  if (!basis) return knots;
  // Sums give a shape only if its corners are among their own knots.
  const nearest = (x: number): number =>
    basis.reduce(
      (best, { value }) => (Math.abs(value - x) < Math.abs(best - x) ? value : best),
      Infinity,
    );
  return [...new Set(knots.map(nearest))];
}
