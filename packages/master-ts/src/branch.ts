import type { FlatProgram } from "@slowvary/master";

/** One bound that a branch tightened, and those above it in the tree. */
interface Restriction {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
  readonly parent?: Restriction;
}

/** A part of the search space. */
export interface TreeNode {
  /** A proven lower bound on every point in it. */
  bound: number;
  /** The rows that bound in the last LP solved here or above. */
  likely: readonly number[];
  readonly restriction?: Restriction;
}

/** The program within a node. It shares the rows, so it sees later cuts. */
export function restrict(program: FlatProgram, { restriction }: TreeNode): FlatProgram {
  const { costs, integers, rows } = program;
  const lower = program.lower.slice();
  const upper = program.upper.slice();
  for (let at = restriction; at; at = at.parent) {
    lower[at.column] = Math.max(lower[at.column], at.lower);
    upper[at.column] = Math.min(upper[at.column], at.upper);
  }
  return { costs, lower, upper, integers, rows };
}

/** The largest distance of an integer column from a whole number. */
export function fractionality({ integers }: FlatProgram, point: Float64Array): number {
  return integers.reduce((worst, j) => Math.max(worst, distance(point[j])), 0);
}

/**
 * Splits a node on its most fractional column, or with no point to go by, on its first bounded one.
 * The nearer child comes first. Returns nothing if no column can be split.
 */
export function branch(node: TreeNode, box: FlatProgram, point?: Float64Array): TreeNode[] {
  const { lower, upper } = box;
  const open = box.integers.filter(
    (j) => lower[j] < upper[j] && (point !== undefined || upper[j] - lower[j] < Infinity),
  );
  if (open.length === 0) return [];
  const column = point
    ? open.reduce((best, j) => (distance(point[j]) > distance(point[best]) ? j : best))
    : open[0];
  const value = point ? point[column] : (lower[column] + upper[column]) / 2;
  const floor = Math.min(Math.floor(value), upper[column] - 1);

  const child = (low: number, high: number): TreeNode => ({
    bound: node.bound,
    likely: node.likely,
    restriction: { column, lower: low, upper: high, parent: node.restriction },
  });
  const children = [child(-Infinity, floor), child(floor + 1, Infinity)];
  return value - floor < 0.5 ? children : children.reverse();
}

function distance(value: number): number {
  return Math.abs(value - Math.round(value));
}
