/** So few of the values at either end, or this share, may be wild. */
const [WILD_ROWS, WILD_SHARE] = [1, 0.002];

/** The values that are present, ascending. */
export function sortedValues(values: Float64Array): Float64Array {
  // NaN sorts last.
  const sorted = values.slice().sort();
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return sorted.subarray(0, count);
}

/** The range without wild values: those beyond a gap that is wider than the range before it. A long tail has no such gap. */
function tameRange(sorted: Float64Array): [number, number] {
  const last = sorted.length - 1;
  const tail = Math.min(last >> 2, Math.max(WILD_ROWS, Math.floor(WILD_SHARE * sorted.length)));
  const [low, high] = [sorted[tail], sorted[last - tail]];
  if (low === high) {
    // Nearly all are one value, so the rest are judged among themselves.
    const others = sorted.filter((value) => value !== low);
    const [least, most] = others.length > 0 ? tameRange(others) : [low, low];
    return [Math.min(low, least), Math.max(low, most)];
  }
  let [first, end] = [tail, last - tail];
  while (end < last && sorted[end + 1] - sorted[end] <= sorted[end] - low) end++;
  while (first > 0 && sorted[first] - sorted[first - 1] <= high - sorted[first]) first--;
  return [sorted[first], sorted[end]];
}

/**
 * At most `count` ascending knots, with about as many rows between each pair. The ends leave out
 * wild values. A value that many rows share takes one knot, and leaves the others to the rest.
 */
export function knotsOf(sorted: Float64Array, count: number): number[] {
  if (sorted.length === 0) return [];
  const [low, high] = tameRange(sorted);
  const most = sorted.length / Math.max(1, count - 1);
  const [values, weights]: number[][] = [[], []];
  for (const value of sorted) {
    if (value < low || value > high) continue;
    if (value !== values[values.length - 1]) weights[values.push(value) - 1] = 0;
    weights[values.length - 1] = Math.min(most, weights[values.length - 1] + 1);
  }
  if (values.length <= count) return values;
  const step = weights.reduce((a, b) => a + b) / (count - 1);
  const knots = [low];
  let [before, next] = [0, step];
  values.forEach((value, k) => {
    before += weights[k];
    if (before <= next || value === high) return;
    if (value > low && knots.length < count - 1) knots.push(value);
    next = step * (Math.floor(before / step) + 1);
  });
  return [...knots, high];
}
