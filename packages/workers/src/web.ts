import type { Platform } from "./channel.js";

/** Browsers clamp a timer to 4 ms only when timers nest, and a message resets the nesting. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      // Queues behind the timers that are already due.
      setTimeout(resolve, 0);
    };
    port2.postMessage(undefined);
  });
}

export const web: Platform = {
  start({ spawn }, events) {
    const worker = spawn();
    worker.onmessage = ({ data }) => events.reply(data);
    worker.onmessageerror = events.lost;
    worker.onerror = (event) => {
      event.preventDefault();
      events.lost();
    };
    return {
      post: (request) => worker.postMessage(request),
      // A page outlives its workers whatever they do.
      hold: () => undefined,
      terminate: () => worker.terminate(),
    };
  },

  parent: () => ({
    post: (reply) => self.postMessage(reply),
    listen: (listener) => self.addEventListener("message", ({ data }) => listener(data)),
  }),

  cores: () => globalThis.navigator?.hardwareConcurrency ?? 1,

  nextTurn,
};
