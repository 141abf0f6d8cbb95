import { platform } from "./platform.js";
import { runTask, type TaskSet } from "./tasks.js";

/** Answers requests for these tasks. Call it once, in a package's worker entry. */
export function serve<Tasks extends TaskSet<Tasks>>(tasks: Tasks): void {
  const parent = platform.parent();
  parent.listen(async ({ id, name, input }) => {
    try {
      const report = (value: unknown): void => parent.post({ kind: "progress", id, value });
      const value = await runTask(tasks, name as keyof Tasks, input, report);
      parent.post({ kind: "result", id, value });
    } catch (error) {
      // Only a plain Error is sure to survive the clone.
      const value = new Error(error instanceof Error ? error.message : String(error));
      parent.post({ kind: "error", id, value });
    }
  });
  parent.post({ kind: "ready" });
}
