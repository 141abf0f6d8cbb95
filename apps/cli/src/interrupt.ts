/** Ctrl-C came before there was any model to return. */
export class Interrupted extends Error {}

/** Runs `work` with a signal that the first Ctrl-C aborts. A second one ends the process. */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let first = Infinity;
  function onInterrupt(): void {
    // npm passes a terminal's Ctrl-C on, so that one key press can arrive twice.
    if (performance.now() - first > 500) process.exit(130);
    first = Math.min(first, performance.now());
    controller.abort(new Interrupted("Stopped while reading, before there was a model."));
  }
  process.on("SIGINT", onInterrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off("SIGINT", onInterrupt);
  }
}
