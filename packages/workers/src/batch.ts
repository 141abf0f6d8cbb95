import type { Thread } from "./thread.js";

/** How often a caller's `stop` is polled while only workers are busy. */
const POLL_MS = 10;

/** The bookkeeping of one `map`: which tasks are unclaimed, with a worker, or done. */
export class Batch {
  readonly results: unknown[];
  /** Tasks that workers have not answered yet. */
  inFlight = 0;
  private next = 0;
  /** Tasks that failed in a worker. Run inline, they succeed or throw the task's own error. */
  private readonly returned: number[] = [];
  private inlineMs = 0;
  private inlineCount = 0;
  private wake: (() => void) | undefined;

  constructor(
    private readonly name: string,
    count: number,
    private readonly makeInput: (index: number) => unknown,
    private readonly run: (input: unknown) => unknown,
  ) {
    this.results = new Array<unknown>(count).fill(undefined);
  }

  get unclaimed(): number {
    return this.results.length - this.next;
  }

  get hasInlineWork(): boolean {
    return this.unclaimed + this.returned.length > 0;
  }

  get finished(): boolean {
    return !this.hasInlineWork && this.inFlight === 0;
  }

  /** The mean time of an inline task; Infinity before the first. */
  get meanMs(): number {
    return this.inlineCount === 0 ? Infinity : this.inlineMs / this.inlineCount;
  }

  /** Runs one task on the calling thread, and returns the milliseconds that it took. */
  async runInline(): Promise<number> {
    const index = this.returned.pop() ?? this.next++;
    const input = this.makeInput(index);
    const began = performance.now();
    this.results[index] = await this.run(input);
    const elapsed = performance.now() - began;
    this.inlineMs += elapsed;
    this.inlineCount++;
    return elapsed;
  }

  sendTo(worker: Thread): void {
    const index = this.next++;
    const sent = worker.send(this.name, this.makeInput(index));
    this.inFlight++;
    void sent.then((outcome) => {
      this.inFlight--;
      if (outcome.kind === "result") this.results[index] = outcome.value;
      else this.returned.push(index);
      this.wake?.();
    });
  }

  /** Resolves at a worker's next reply, or when it is time to poll. */
  nextReply(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
