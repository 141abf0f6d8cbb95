import { createRunner } from "@slowvary/workers";
import { tasks } from "./tasks.js";

// These paths reach the built worker from both src and dist.
export const runner = /* @__PURE__ */ createRunner({
  url: new URL("../dist/highs-worker.js", import.meta.url),
  spawn: () => new Worker(new URL("../dist/highs-worker.js", import.meta.url), { type: "module" }),
  tasks,
});
