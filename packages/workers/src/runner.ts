import type { WorkerSource } from "./channel.js";
import { runTask, type InputOf, type ResultOf, type TaskSet } from "./tasks.js";
import { Thread } from "./thread.js";
import { yieldIsDue, yieldToEventLoop } from "./yield.js";

export interface RunOptions<Result> {
  readonly signal?: AbortSignal;
  /** In seconds. A worker that overruns it by 0.4 s is terminated. Default: no limit. */
  readonly timeLimit?: number;
  /**
   * Asks for a trial of 0.2 s on the calling thread first, and says whether the trial's result is
   * final. If it is not, the task starts again in a worker.
   */
  readonly trial?: (result: Result) => boolean;
}

export type RunResult<Result> =
  | { readonly status: "done"; readonly result: Result }
  /** `result` is the last that the task reported, or else the trial's. */
  | { readonly status: "cancelled" | "time-limit"; readonly result?: Result };

export interface Runner<Tasks> {
  /**
   * Runs one task, whose input is built from the `Date.now()` at which it should give up. Where no
   * worker starts, it runs on the calling thread and cannot be interrupted.
   */
  run<Name extends keyof Tasks & string>(
    name: Name,
    makeInput: (deadline: number) => InputOf<Tasks[Name]>,
    options?: RunOptions<ResultOf<Tasks[Name]>>,
  ): Promise<RunResult<ResultOf<Tasks[Name]>>>;
}

const TRIAL_MS = 200;
const GRACE_MS = 400;
/** A longer delay overflows, and fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs long synchronous tasks where they can be stopped: in a worker that is then terminated. */
export function createRunner<Tasks extends TaskSet<Tasks>>(
  source: WorkerSource & { readonly tasks: Tasks },
): Runner<Tasks> {
  // One worker is kept between tasks, with whatever it has loaded.
  let idle: Thread | undefined;

  async function run(
    name: keyof Tasks & string,
    makeInput: (deadline: number) => unknown,
    { signal, timeLimit = Infinity, trial }: RunOptions<unknown> = {},
  ): Promise<RunResult<unknown>> {
    const deadline = Date.now() + timeLimit * 1000;
    if (yieldIsDue()) await yieldToEventLoop();
    if (signal?.aborted) return { status: "cancelled" };
    if (Date.now() >= deadline) return { status: "time-limit" };

    let result: unknown;
    if (trial) {
      const trialEnd = Math.min(deadline, Date.now() + TRIAL_MS);
      result = await runTask(source.tasks, name, makeInput(trialEnd));
      if (trial(result) || Date.now() >= deadline) return { status: "done", result };
      if (signal?.aborted) return { status: "cancelled", result };
    }
    return runInWorker(name, makeInput(deadline), deadline, signal, result);
  }

  async function runInWorker(
    name: keyof Tasks & string,
    input: unknown,
    deadline: number,
    signal: AbortSignal | undefined,
    latest: unknown,
  ): Promise<RunResult<unknown>> {
    const thread = idle?.state === "ready" ? idle : new Thread(source);
    idle = undefined;

    let stopped: "cancelled" | "time-limit" | undefined;
    const stop = (why: typeof stopped): void => {
      stopped ??= why;
      thread.terminate();
    };
    const cancel = (): void => stop("cancelled");
    const delay = deadline - Date.now() + GRACE_MS;
    const timer = delay < LONGEST_TIMER_MS ? setTimeout(stop, delay, "time-limit") : undefined;
    signal?.addEventListener("abort", cancel);
    const outcome = await thread.send(name, input, (partial) => (latest = partial));
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);

    if (outcome.kind === "result" && !idle) idle = thread;
    else thread.terminate();

    if (outcome.kind === "result") return { status: "done", result: outcome.value };
    if (outcome.kind === "error") throw outcome.value;
    if (stopped) return { status: stopped, result: latest };
    return { status: "done", result: await runTask(source.tasks, name, input) };
  }

  return { run } as Runner<Tasks>;
}
