import type { Proof } from "@slowvary/search";
import { createPool, type MapOptions, type Pool } from "@slowvary/workers";
import { searchVertex } from "./lagrangian/vertex-task.js";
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
      tasks: { ...tasks, searchVertex: (task) => proof.through(searchVertex(task)) },
      threads,
    });
  }

  async map<Name extends keyof Tasks>(
    name: Name,
    count: number,
    makeInput: (index: number) => Parameters<Tasks[Name]>[0],
    { areLong }: Pick<MapOptions, "areLong"> = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>[]> {
    const stop = (): boolean => {
      this.proof.report();
      return this.proof.stopped !== undefined;
    };
    const results = await this.pool.map(name, count, makeInput as never, { stop, areLong });
    // A result is missing only if the proof has stopped, and then this does not return.
    await this.proof.pause();
    return results as Awaited<ReturnType<Tasks[Name]>>[];
  }

  close(): void {
    this.pool.close();
  }
}
