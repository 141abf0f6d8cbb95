/**
 * The edition of the rules by which cells and rows are read. A model records it, and reads new rows
 * by its own, so that a label or a date means to it what it did in training. The first had no number.
 */
export const RULES = { first: 1, current: 2 } as const;

export interface Ruled {
  /** Default: the current edition. */
  readonly rules?: number;
}
