import { createPool, type Pool } from "@slowvary/workers";
import { tuningTasks } from "./tuning-tasks.js";

export function createTuningPool(
  threads: number,
  signal: AbortSignal | undefined,
): Pool<ReturnType<typeof tuningTasks>> {
  // These paths reach the built worker from both src and dist.
  return createPool({
    url: new URL("../dist/tuning-worker.js", import.meta.url),
    spawn: () =>
      new Worker(new URL("../dist/tuning-worker.js", import.meta.url), { type: "module" }),
    tasks: tuningTasks(signal),
    threads,
  });
}
