import { createPool, type Pool } from "@slowvary/workers";
import { momentTasks } from "./prepare/moment-tasks.js";
import type { TuningTasks } from "./tune/tuning-tasks.js";

// This file lies directly in src, so that its paths reach the built workers from both src and dist.

export function createMomentsPool(threads: number): Pool<typeof momentTasks> {
  return createPool({
    url: new URL("../dist/moments-worker.js", import.meta.url),
    spawn: () =>
      new Worker(new URL("../dist/moments-worker.js", import.meta.url), { type: "module" }),
    tasks: momentTasks,
    threads,
  });
}

export function createTuningPool(threads: number, tasks: TuningTasks): Pool<TuningTasks> {
  return createPool({
    url: new URL("../dist/tuning-worker.js", import.meta.url),
    spawn: () =>
      new Worker(new URL("../dist/tuning-worker.js", import.meta.url), { type: "module" }),
    tasks,
    threads,
  });
}
