export { defaultThreads } from "./platform.js";
export { createPool, type MapOptions, type Pool } from "./pool.js";
export { createRunner, type Runner } from "./runner.js";
export { serve } from "./serve.js";
export { yieldIsDue, yieldToEventLoop } from "./yield.js";
