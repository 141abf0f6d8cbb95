import type { Value } from "../engine.js";

/** A term that the engine multiplies with all the others. */
export interface NumberTerm {
  readonly term: number;
  /** For messages. */
  readonly column: string;
  /** As SQL, and never null in a row that is used. */
  readonly value: string;
  /** A usual value. It is subtracted first, so that a large offset costs no digits. */
  readonly centre: number;
  /** Whether the sample shows two values of it at one vertex. */
  readonly variesWithin?: boolean;
}

/** A text whose values the engine groups by. Each is a 1 in some terms. */
export interface Levelled {
  /** As SQL. */
  readonly text: string;
  /** About how many values it has. */
  readonly count: number;
  /** Hears of each value, with how many of the rows used have it. */
  termsOf(level: Value, rows: number): readonly number[];
}

/** The sums that are wanted at each vertex. */
export interface Request {
  readonly numbers: readonly NumberTerm[];
  readonly levels: readonly Levelled[];
  /** As SQL, values whose nulls are to be counted. */
  readonly counted: readonly string[];
  /** Whether the levels have terms, so that their pairs are needed. */
  readonly pairs: boolean;
  /** Whether each fold is summed apart. */
  readonly folds: boolean;
  /** Called before the levels are told, which a second pass does again. */
  onPass?(): void;
  /** How many terms there are, once the levels have added theirs. */
  width(): number;
}

/** The median of the first values that are present, which one wild value cannot move. */
export function centreOf(values: ArrayLike<number>): number {
  const present: number[] = [];
  for (let r = 0; r < values.length && present.length < 1000; r++)
    if (!Number.isNaN(values[r])) present.push(values[r]);
  return present.sort((a, b) => a - b)[present.length >> 1] ?? 0;
}
