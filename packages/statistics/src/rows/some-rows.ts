import type { HeldRows } from "./held.js";

/** The rows that pass a test, which sees them in order. */
export function someRows(
  rows: HeldRows,
  test: (r: number) => boolean,
  withColumns = true,
): HeldRows {
  const kept: number[] = [];
  const starts = rows.starts.map((end, t) => {
    for (let r = rows.starts[t - 1] ?? 0; r < end; r++) if (test(r)) kept.push(r);
    return kept.length;
  });
  function take(values: Float64Array): Float64Array {
    const taken = new Float64Array(kept.length);
    for (let k = 0; k < taken.length; k++) taken[k] = values[kept[k]];
    return taken;
  }
  return {
    count: kept.length,
    isWhole: false,
    starts,
    target: take(rows.target),
    weight: take(rows.weight),
    offset: rows.offset && take(rows.offset),
    fold: Int8Array.from(kept, (r) => rows.fold[r]),
    columns: withColumns
      ? rows.columns.map((column) => ({ ...column, values: take(column.values) }))
      : [],
    locate: (r) => rows.locate(kept[r]),
  };
}

/** About so many of the rows at most, evenly spread. */
export function thinned(rows: HeldRows, most: number): HeldRows {
  // Steps of the golden ratio keep time with no pattern in the rows.
  const share = most / rows.count;
  return share >= 1 ? rows : someRows(rows, (r) => (r * GOLDEN_RATIO) % 1 < share);
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
