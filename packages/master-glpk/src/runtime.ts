// Despite its name, this synchronous entry also runs in a Web Worker. The default entry starts a
// worker of its own and does not run in Node.
import loadGlpk, { type GLPK } from "glpk.js/node";

let loading: Promise<GLPK> | undefined;

/** Whether GLPK can load on this thread: a page's main thread may not read its WASM synchronously. */
export const loadsHere = !("document" in globalThis) || Boolean(globalThis.process?.versions?.node);

/** Runs `use` on the WASM module, which is loaded on first use and again after it aborts. */
export async function withGlpk<Result>(use: (module: GLPK) => Result): Promise<Result> {
  try {
    return use(await (loading ??= loadGlpk()));
  } catch (error) {
    // An abort leaves the heap in any state, and reloading takes milliseconds.
    loading = undefined;
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Error(`its WASM module aborted, perhaps for lack of memory (${error.message})`, {
      cause: error,
    });
  }
}
