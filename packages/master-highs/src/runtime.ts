import loadHighs, { type Highs } from "highs";

let loading: Promise<Highs> | undefined;
const crashed = new WeakSet<Highs>();

/** The WASM module, loaded on first use and again after a crash. */
export function runtime(): Promise<Highs> {
  loading ??= loadHighs().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

/** Whether a module has crashed, which leaves its heap, and so all its models, unusable. */
export function hasCrashed(module: Highs): boolean {
  return crashed.has(module);
}

/** Calls into a module, and retires the module if the call fails inside WASM. */
export function guarded<Result>(module: Highs, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    // The binding's own errors are orderly refusals.
    if (error instanceof module.errors.HighsError) throw error;
    if (!crashed.has(module)) loading = undefined;
    crashed.add(module);
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(`its WASM module aborted, perhaps for lack of memory (${reason})`, {
      cause: error,
    });
  }
}
