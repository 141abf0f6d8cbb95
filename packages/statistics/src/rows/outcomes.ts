import { InputError, quote, quoteList } from "@slowvary/problem";
import { outcomeKey, type Outcome } from "../gather/target.js";
import type { TableStatistics } from "../statistics.js";

/** The labels of a yes-or-no target. */
export interface Outcomes {
  readonly no: string;
  readonly yes: string;
}

/**
 * Undefined unless the target was read as yes or no, and then it turns the targets into 1 and 0. "Yes"
 * is the value that is asked for; else 1 against 0, true or yes; else the rarer.
 */
export function settleOutcomes(
  { sample, terms: [{ column }] }: TableStatistics,
  positive: string | undefined,
  target: Float64Array,
): (Outcomes & { isGuess: boolean }) | undefined {
  const both = [...(sample?.outcomes ?? [])];
  const [first, second] = both;
  if (first && !second) throw neverVaries(column);
  if (!first && positive === undefined) return undefined;
  if (!first) {
    throw new InputError(
      `--positive is for a yes-or-no target, but ${quote(column)} is not fitted as one.`,
      {
        code: "conflicting-options",
        option: "positive",
      },
    );
  }
  const withKey = (key: string): Outcome | undefined =>
    both.find(({ label }) => outcomeKey(label) === key);
  const plain =
    positive === undefined ? withKey("0") && withKey("1") : withKey(outcomeKey(positive));
  if (positive !== undefined && !plain) {
    const labels = quoteList(both.map(({ label }) => label));
    throw new InputError(
      `--positive is ${quote(positive)}, but the target's values are ${labels}.`,
      {
        code: "unknown-name",
        option: "positive",
      },
    );
  }
  // On a tie, the order of the rows must not decide.
  const yes = plain ?? both.sort((a, b) => a.rows - b.rows || (a.label < b.label ? 1 : -1))[0];
  for (let r = 0; r < target.length; r++) target[r] = Number(target[r] === yes.value);
  return { no: (yes === first ? second : first).label, yes: yes.label, isGuess: !plain };
}

export function neverVaries(column: string): InputError {
  return new InputError(
    `${quote(column)} has the same value in every row, so there is nothing to explain.`,
    {
      code: "no-data",
      option: "target",
      column,
    },
  );
}
