import { platform } from "./platform.js";

const SLICE_MS = 25;
let lastYield = 0;

/** Resolves in a later macrotask, once due timers, signals and messages have had their turn. */
export async function yieldToEventLoop(): Promise<void> {
  await platform.nextTurn();
  lastYield = performance.now();
}

/** Whether this thread has gone 25 ms without `yieldToEventLoop`. Cheap enough for a hot loop. */
export function yieldIsDue(): boolean {
  return performance.now() - lastYield >= SLICE_MS;
}
