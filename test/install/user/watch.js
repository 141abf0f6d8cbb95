// The pool and the kernels fall back silently to one thread and plain loops, so a right answer
// proves neither. This watches the platform's own Worker and WebAssembly from outside.

/** For each worker file, how many tasks it answered; and the calls of the Gram kernel. */
export const seen = { answers: {}, kernelCalls: 0 };

function hear(url, reply) {
  if (reply.kind !== "result") return;
  // Vite adds a hash to the name.
  const [name] = /\w*-?worker/.exec(String(url).split("/").at(-1));
  seen.answers[name] = (seen.answers[name] ?? 0) + 1;
}

const threads = globalThis.process?.getBuiltinModule("node:worker_threads");
const scope = threads ?? globalThis;
scope.Worker = class extends scope.Worker {
  constructor(url, options) {
    super(url, options);
    if (threads) this.on("message", (reply) => hear(url, reply));
    else this.addEventListener("message", ({ data }) => hear(url, data));
  }
};

WebAssembly.Instance = class extends WebAssembly.Instance {
  get exports() {
    const own = super.exports;
    if (!own.addGram) return own;
    const addGram = (...words) => (seen.kernelCalls++, own.addGram(...words));
    return { ...own, addGram };
  }
};

// Preloaded into the command, this reports through a file. npx is a Node program too.
if (threads?.isMainThread && process.env.WATCH_FILE && process.argv[1].endsWith("slowvary")) {
  const { writeFileSync } = process.getBuiltinModule("node:fs");
  process.on("exit", () => writeFileSync(process.env.WATCH_FILE, JSON.stringify(seen)));
}
