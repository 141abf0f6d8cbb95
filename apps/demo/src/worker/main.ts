import { quote, type Warning } from "@slowvary/problem";
import type { ReadOptions } from "@slowvary/table";
import { expose } from "comlink";
import { BackendError, fit, gatherStatistics, InputError } from "slowvary";
import type { FitOptions, Model, ModelData, Progress, TableInput } from "slowvary";
import { previewFiles } from "./preview.js";

export interface Outcome {
  readonly model: ModelData;
  /** The model's warnings with their codes, which it loses between threads. */
  readonly warnings: readonly Warning[];
  /** Why the backend failed, if it did. The model is then the best found before that. */
  readonly failure?: string;
}

const running = new Map<number, AbortController>();

/** Only an error's name and message cross threads, so an InputError goes as plain data. */
function rethrowPlain(error: unknown): never {
  throw error instanceof InputError ? { ...error, message: error.message } : error;
}

const outcomeOf = (model: Model): Outcome => ({ model, warnings: model.codedWarnings() });

/** A signal cannot cross threads, so each stoppable call has a number that `stop` takes. */
async function stoppable<Result>(
  id: number,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    return await work(controller.signal).catch(rethrowPlain);
  } finally {
    running.delete(id);
  }
}

/** A browser will not read a file that was saved again after it was chosen, and does not say so. */
async function checkUnchanged(inputs: readonly unknown[]): Promise<void> {
  for (const file of inputs.filter((input) => input instanceof File)) {
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch((cause: unknown) => {
        const advice = "Choose it again; your other choices are kept.";
        throw new InputError(
          `${quote(file.name)} has changed or moved since it was chosen. ${advice}`,
          { code: "unreadable-file", file: file.name, cause },
        );
      });
  }
}

const calls = {
  preview: (files: readonly File[], options: ReadOptions) =>
    previewFiles(files, options).catch(rethrowPlain),

  gather: (id: number, data: TableInput, options: Parameters<typeof gatherStatistics>[1]) =>
    stoppable(id, (signal) => gatherStatistics(data, { ...options, signal })),

  fit: (id: number, data: TableInput, options: FitOptions) =>
    stoppable(id, async (signal): Promise<Outcome> => {
      // On the worker's own channel, so that no progress arrives after the result.
      const onProgress = (progress: Progress): void => self.postMessage({ call: id, progress });
      try {
        return outcomeOf(await fit(data, { ...options, signal, onProgress }));
      } catch (error) {
        if (error instanceof BackendError) {
          return { ...outcomeOf(error.model as Model), failure: error.message };
        }
        await checkUnchanged([data, options.graph, options.coordinates].flat());
        throw error;
      }
    }),

  stop: (id: number) => running.get(id)?.abort(),
};

export type Calls = typeof calls;

expose(calls);
