export type { WorkerSource } from "./channel.js";
export { defaultThreads } from "./platform.js";
export { createPool, type MapOptions, type Pool, type PoolOptions } from "./pool.js";
export { createRunner, type Runner, type RunOptions, type RunResult } from "./runner.js";
export { serve } from "./serve.js";
export { yieldIsDue, yieldToEventLoop } from "./yield.js";
