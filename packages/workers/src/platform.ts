import type { Platform } from "./channel.js";
import { node } from "./node.js";
import { web } from "./web.js";

export const platform: Platform =
  typeof globalThis.process?.getBuiltinModule === "function" ? node : web;

/** Each worker holds its own copy of its inputs, so more threads than this cost more than they give. */
const MOST_THREADS = 8;

/** The number of threads to use, the calling one included: one a core, at most 8. */
export function defaultThreads(): number {
  return Math.max(1, Math.min(MOST_THREADS, platform.cores()));
}
