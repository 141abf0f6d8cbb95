/** What a whole process took. */
export interface Usage {
  readonly seconds: number;
  /** Its peak resident memory. Null where the system does not tell. */
  readonly bytes: number | null;
}

/** How one program did on the held-out rows. */
export interface Score extends Usage {
  readonly r2: number;
  /** At a vertex, on average. */
  readonly features: number;
  readonly proof?: string;
}

/** A score, or why there is none. */
export type Outcome = Score | { readonly failure: string };

export function isScore(outcome: Outcome): outcome is Score {
  return !("failure" in outcome);
}
