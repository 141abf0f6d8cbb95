import type { FamilyProblem } from "./problem.js";

/** Columns are the same if they differ by this share of their size, which is what scaling leaves. */
const SAME = 1e-13;

/**
 * For each feature, the first whose column is the same but for its sign, as the two levels of a text
 * are once centred. Any model stays as good when such twins change places.
 */
export function twinsOf({ rows, intercept }: FamilyProblem): number[] {
  const { columns } = rows;
  const sizes = columns.map((column) => column.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
  const matches = (d: number, e: number, sign: number): boolean => {
    const [a, b, most] = [columns[d], columns[e], SAME * sizes[d]];
    for (let i = 0; i < a.length; i++) if (Math.abs(a[i] - sign * b[i]) > most) return false;
    return true;
  };
  const areTwins = (d: number, e: number): boolean =>
    d !== intercept &&
    e !== intercept &&
    Math.abs(sizes[d] - sizes[e]) <= SAME * sizes[d] &&
    (matches(d, e, 1) || matches(d, e, -1));
  return columns.map((_, d) => columns.findIndex((_, e) => e === d || areTwins(d, e)));
}
