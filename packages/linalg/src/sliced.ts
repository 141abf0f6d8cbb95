/**
 * A long computation that can be paused. Now and then it yields the multiplications, roughly, that
 * it has made since it last did. Its result does not depend on the pauses.
 */
export type Sliced<Result = void> = Generator<number, Result, void>;

/** Runs it to its end. */
export function atOnce<Result>(work: Sliced<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
