import type { Platform } from "./channel.js";

// Built-in modules are fetched at run time, so a browser bundle has no `node:` import to resolve.
export const node: Platform = {
  start({ url }, events) {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    // The parent's flags describe its own entry: `--input-type` would forbid a file here, and
    // `--conditions` could resolve the worker's imports to sources that Node cannot run.
    const worker = new Worker(url, { execArgv: [] });
    worker.on("message", events.reply);
    for (const event of ["error", "messageerror", "exit"]) worker.on(event, events.lost);
    worker.unref();
    return {
      post: (request) => worker.postMessage(request),
      hold: (held) => (held ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  },

  parent() {
    const { parentPort } = process.getBuiltinModule("node:worker_threads");
    if (!parentPort) throw new Error("serve() must be called in a worker.");
    return {
      post: (reply) => parentPort.postMessage(reply),
      listen: (listener) => parentPort.on("message", listener),
    };
  },

  cores: () => process.getBuiltinModule("node:os").availableParallelism(),

  // One immediate set from an I/O callback runs before any timer; the second cannot.
  nextTurn: () => new Promise((resolve) => setImmediate(() => setImmediate(resolve))),
};
