import type { Channel, Reply, WorkerSource } from "./channel.js";
import { platform } from "./platform.js";

/** How a task sent to a worker ended. `lost` means that the worker did, and the task is undone. */
export type Outcome =
  { readonly kind: "result" | "error"; readonly value: unknown } | { readonly kind: "lost" };

interface Pending {
  readonly settle: (outcome: Outcome) => void;
  readonly onProgress?: (partial: unknown) => void;
}

/** One worker, which keeps the process alive only while it has tasks. */
export class Thread {
  state: "booting" | "ready" | "dead" = "booting";
  private readonly pending = new Map<number, Pending>();
  private channel: Channel | undefined;
  private nextId = 0;

  constructor(source: WorkerSource) {
    try {
      this.channel = platform.start(source, {
        reply: (reply) => this.receive(reply),
        lost: () => this.terminate(),
      });
    } catch {
      // Workers are missing or forbidden here.
      this.state = "dead";
    }
  }

  /** The number of tasks sent and not yet answered. */
  get load(): number {
    return this.pending.size;
  }

  /** Tasks sent while the worker boots wait for it. */
  send(name: string, input: unknown, onProgress?: Pending["onProgress"]): Promise<Outcome> {
    return new Promise((settle) => {
      if (!this.channel) return settle({ kind: "lost" });
      const id = this.nextId++;
      try {
        this.channel.post({ id, name, input });
      } catch (value) {
        return settle({ kind: "error", value });
      }
      this.pending.set(id, { settle, onProgress });
      this.channel.hold(true);
    });
  }

  /** Lets the process end although tasks are unanswered, until the next one is sent. */
  release(): void {
    this.channel?.hold(false);
  }

  terminate(): void {
    this.state = "dead";
    this.channel?.terminate();
    this.channel = undefined;
    for (const { settle } of this.pending.values()) settle({ kind: "lost" });
    this.pending.clear();
  }

  private receive(reply: Reply): void {
    if (this.state === "dead") return;
    if (reply.kind === "ready") {
      this.state = "ready";
      return;
    }
    const task = this.pending.get(reply.id);
    if (reply.kind === "progress") return task?.onProgress?.(reply.value);
    this.pending.delete(reply.id);
    if (this.pending.size === 0) this.release();
    task?.settle({ kind: reply.kind, value: reply.value });
  }
}
