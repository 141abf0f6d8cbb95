import { checkSize } from "@slowvary/problem";

/**
 * One column of the raw moments. No mean enters them: a missing number is held as its column's
 * placeholder, with a 1 in the column's "missing" term, so any fill can be put in afterwards.
 */
export type Term = { readonly column: string } & (
  | { readonly role: "value"; readonly placeholder: number }
  | { readonly role: "level"; readonly level: string }
  | { readonly role: "missing" }
);

/** The columns of the raw moments, which grow as new levels and missing values turn up. */
export class Terms {
  readonly list: Term[] = [];
  /** What each term was for all the rows read before it was added. */
  readonly past: number[] = [];
  /** How many of the terms will be features, give or take the missing levels. */
  features = -1;

  /** Returns the term's index. */
  add(term: Term, past: number): number {
    if (term.role !== "missing") checkSize(1, ++this.features, this.list.length + 1);
    this.past.push(past);
    return this.list.push(term) - 1;
  }

  /** A row before its cells are put in: every number at its placeholder, and no level set. */
  blankRow(): Float64Array {
    return new Float64Array(
      this.list.map((term) => (term.role === "value" ? term.placeholder : 0)),
    );
  }
}
