import { Batch } from "./batch.js";
import type { WorkerSource } from "./channel.js";
import { defaultThreads } from "./platform.js";
import { runTask, type InputOf, type ResultOf, type TaskSet } from "./tasks.js";
import { Thread } from "./thread.js";
import { yieldIsDue, yieldToEventLoop } from "./yield.js";

export interface PoolOptions<Tasks> extends WorkerSource {
  /** The object that the worker entry serves, for running on the calling thread. */
  readonly tasks: Tasks;
  /** How many threads share the work, the calling one included. Default `defaultThreads()`. */
  readonly threads?: number;
}

export interface MapOptions {
  /** Polled between tasks and while waiting. Once true, unfinished tasks give undefined. */
  readonly stop?: () => boolean;
  /**
   * One task would keep the calling thread from `stop` and from signals for too long. So workers run
   * them all, one more taking its place, unless none can be started.
   */
  readonly areLong?: boolean;
}

export interface Pool<Tasks> {
  /** Runs a task on inputs 0 to count − 1, each built when it is needed. Results are in order. */
  map<Name extends keyof Tasks & string>(
    name: Name,
    count: number,
    makeInput: (index: number) => InputOf<Tasks[Name]>,
    options?: MapOptions,
  ): Promise<(ResultOf<Tasks[Name]> | undefined)[]>;
  /** Ends the workers. Any later work runs on the calling thread. */
  close(): void;
}

/** Workers start after this much work, which is about what starting one costs. */
const WARM_UP_MS = 40;
/** One task running and one waiting keep a worker busy while the calling thread computes. */
const QUEUE_DEPTH = 2;
/** Tasks this short are queued deeper, to cover the time between two looks at the replies. */
const QUEUE_MS = 4;
const DEEPEST_QUEUE = 32;

/** A pool that shares tasks between the calling thread and workers, started once they would pay. */
export function createPool<Tasks extends TaskSet<Tasks>>(options: PoolOptions<Tasks>): Pool<Tasks> {
  const { tasks, threads = defaultThreads() } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new RangeError(`threads must be a whole number of at least 1, not ${threads}.`);
  }
  const workers: Thread[] = [];
  let spentMs = 0;
  let activeBatches = 0;
  let closed = false;

  function startWorkersIfWorthwhile(batch: Batch): void {
    if (closed || spentMs < WARM_UP_MS) return;
    const wanted = Math.min(threads, batch.unclaimed) - 1;
    while (workers.length < wanted) workers.push(new Thread(options));
  }

  function feedWorkers(batch: Batch): void {
    const ready = workers.filter((worker) => worker.state === "ready").slice(0, threads - 1);
    const depth = Math.min(DEEPEST_QUEUE, Math.max(QUEUE_DEPTH, QUEUE_MS / batch.meanMs));
    for (let level = 1; level <= depth; level++) {
      for (const worker of ready) {
        // Near the end, a queue would leave the calling thread idle while a worker works it off.
        if (batch.unclaimed <= (level === 1 ? 1 : level - 1)) return;
        if (worker.load < level) batch.sendTo(worker);
      }
    }
  }

  /** Gives each idle worker a task, and says whether any worker is alive. */
  function delegate(batch: Batch): boolean {
    while (!closed && workers.length < Math.min(threads, batch.unclaimed))
      workers.push(new Thread(options));
    const alive = workers.filter((worker) => worker.state !== "dead");
    for (const worker of alive) if (worker.load === 0 && batch.unclaimed > 0) batch.sendTo(worker);
    return alive.length > 0;
  }

  async function drain(batch: Batch, stop: () => boolean, areLong: boolean): Promise<void> {
    let lastLook = performance.now();
    while (!batch.finished && !stop()) {
      if (areLong && delegate(batch) ? batch.inFlight > 0 : !batch.hasInlineWork) {
        await batch.nextReply();
        continue;
      }
      startWorkersIfWorthwhile(batch);
      feedWorkers(batch);
      spentMs += await batch.runInline();

      // Replies arrive only through the event loop, and a worker is fed only after its reply.
      const repliesAreDue = batch.inFlight > 0 && performance.now() - lastLook >= QUEUE_MS / 2;
      if (repliesAreDue || yieldIsDue()) {
        await yieldToEventLoop();
        lastLook = performance.now();
      }
    }
  }

  return {
    async map(name, count, makeInput, { stop = () => false, areLong = false } = {}) {
      const batch = new Batch(name, count, makeInput, (input) => runTask(tasks, name, input));
      activeBatches++;
      try {
        await drain(batch, stop, areLong);
        return batch.results.slice() as never;
      } finally {
        if (--activeBatches === 0) for (const worker of workers) worker.release();
      }
    },

    close() {
      closed = true;
      for (const worker of workers.splice(0)) worker.terminate();
    },
  };
}
