import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";

/** A computation that pauses often. Where it pauses has no effect on its answer. */
export type Steps<Result> = Generator<void, Result, void>;

export type Ending<Result> =
  | { readonly status: "done"; readonly result: Result }
  | { readonly status: "time-limit" | "cancelled" };

/** Runs the steps on this thread, letting the event loop turn, until they end or must stop. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  timeLimit = Infinity,
  signal?: AbortSignal,
): Promise<Ending<Result>> {
  const deadline = performance.now() + timeLimit * 1000;
  for (;;) {
    if (yieldIsDue()) await yieldToEventLoop();
    if (signal?.aborted) return { status: "cancelled" };
    if (performance.now() >= deadline) return { status: "time-limit" };
    const { done, value } = steps.next();
    if (done) return { status: "done", result: value };
  }
}
