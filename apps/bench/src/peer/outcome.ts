/** What a whole process took. */
export interface Usage {
  readonly seconds: number;
  /** Its peak resident memory. Null where the system does not tell. */
  readonly bytes: number | null;
}

/** How one program did on the held-out rows. */
export interface Score extends Usage {
  /** Unless the family is "gaussian", the share of the deviance explained. */
  readonly r2: number;
  readonly family: string;
  /** At a vertex, on average. */
  readonly features: number;
  readonly proof?: string;
}

/** A score, or why there is none. */
export type Outcome = Score | { readonly failure: string };

export function scoreName({ family }: Score): string {
  return family === "gaussian" ? "R²" : "deviance explained";
}

export function isScore(outcome: Outcome): outcome is Score {
  return !("failure" in outcome);
}
