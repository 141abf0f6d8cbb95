import type { Proof } from "@slowvary/search";
import { createPool, type Pool } from "@slowvary/workers";
import { tasks, type Tasks } from "./tasks.js";

/** The worker pool of one proof: it reports progress while it works, and stops when the proof does. */
export class Threads {
  private readonly pool: Pool<Tasks>;

  constructor(
    private readonly proof: Proof,
    threads?: number,
  ) {
    this.pool = createPool({
      url: new URL("../dist/exact-worker.js", import.meta.url),
      spawn: () =>
        new Worker(new URL("../dist/exact-worker.js", import.meta.url), { type: "module" }),
      tasks,
      threads,
    });
  }

  async map<Name extends keyof Tasks>(
    name: Name,
    count: number,
    makeInput: (index: number) => Parameters<Tasks[Name]>[0],
  ): Promise<ReturnType<Tasks[Name]>[]> {
    const stop = (): boolean => {
      this.proof.report();
      return this.proof.stopped !== undefined;
    };
    const results = await this.pool.map(name, count, makeInput as never, { stop });
    // A result is missing only if the proof has stopped, and then this does not return.
    await this.proof.pause();
    return results as ReturnType<Tasks[Name]>[];
  }

  close(): void {
    this.pool.close();
  }
}
