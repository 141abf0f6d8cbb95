import { InputError, quote, quoteList } from "@slowvary/problem";
import { outcomeKey, type Outcome } from "../gather/target.js";

/** The labels of a yes-or-no target. */
export interface Outcomes {
  readonly no: string;
  readonly yes: string;
}

/** "Yes" is the value that is asked for; else 1 against 0, true or yes; else the rarer. Turns the targets into 0 and 1. */
export function settleOutcomes(
  [first, second]: readonly Outcome[],
  positive: string | undefined,
  target: Float64Array,
): Outcomes & { isGuess: boolean } {
  const both = [first, second];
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
