import { InputError } from "@slowvary/problem";
import type { ReadOptions } from "@slowvary/table";
import { wrap, type Remote } from "comlink";
import type {
  FitOptions,
  Progress,
  SavedStatistics,
  StatisticsOptions,
  TableInput,
} from "slowvary";
import type { Calls, Outcome } from "./main.js";
import type { Preview } from "./preview.js";

/** The library, on another thread. */
export interface Library {
  preview(files: readonly File[], options: ReadOptions): Promise<Preview>;
  gather(data: TableInput, options: StatisticsOptions): Promise<SavedStatistics>;
  fit(data: TableInput, options: FitOptions): Promise<Outcome>;
}

/** Starts a Web Worker, whose calls take `signal` and `onProgress` as the library's do. */
export function startLibrary(): Library {
  const worker = new Worker(new URL("./main.ts", import.meta.url), { type: "module" });
  const remote: Remote<Calls> = wrap(worker);
  const listeners = new Map<number, FitOptions["onProgress"]>();
  let lastId = 0;

  worker.addEventListener("message", ({ data }) => {
    const { call, progress } = data as { call: number; progress: Progress };
    listeners.get(call)?.(progress);
  });
  // A worker whose script does not load never answers. That error alone has no message.
  const lost = new Promise<never>((_, reject) => {
    worker.addEventListener("error", ({ message }) => {
      if (!message) reject(new Error("The solver did not load. Reload the page."));
    });
  });
  lost.catch(() => undefined);

  async function call<Result>(
    { signal, onProgress }: Pick<FitOptions, "signal" | "onProgress">,
    start: (id: number) => Promise<Result>,
  ): Promise<Result> {
    const id = ++lastId;
    const stop = (): void => void remote.stop(id);
    listeners.set(id, onProgress);
    signal?.addEventListener("abort", stop);
    try {
      const result = start(id);
      if (signal?.aborted) stop();
      return await Promise.race([result.catch(rethrow), lost]);
    } finally {
      listeners.delete(id);
      signal?.removeEventListener("abort", stop);
    }
  }

  return {
    preview: (files, options) => call({}, () => remote.preview(files, options)),
    gather: (data, { signal, ...options }) =>
      call({ signal }, (id) => remote.gather(id, data, options)),
    fit: (data, { signal, onProgress, ...options }) =>
      call({ signal, onProgress }, (id) => remote.fit(id, data, options)),
  };
}

/** The worker sends an InputError as plain data. */
function rethrow(thrown: unknown): never {
  const refused = (thrown as Partial<InputError> | undefined)?.name === "InputError";
  throw refused ? Object.assign(new InputError(), thrown) : thrown;
}
