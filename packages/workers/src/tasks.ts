/**
 * Functions of one structured-cloneable input. A task may be run twice, so it must have no side
 * effects. It may call `report` with its best result so far, for a caller who cannot wait.
 */
export type TaskSet<Tasks> = {
  readonly [Name in keyof Tasks]: (input: never, report: (partial: unknown) => void) => unknown;
};

export type InputOf<Task> = Task extends (input: infer Input, ...rest: never[]) => unknown
  ? Input
  : never;

export type ResultOf<Task> = Task extends (...args: never[]) => infer Result
  ? Awaited<Result>
  : never;

/** Runs a task on this thread. */
export function runTask<Tasks extends TaskSet<Tasks>>(
  tasks: Tasks,
  name: keyof Tasks,
  input: unknown,
  report: (partial: unknown) => void = () => undefined,
): unknown {
  if (typeof tasks[name] !== "function") throw new TypeError(`There is no task "${String(name)}".`);
  return tasks[name](input as never, report);
}
