import { RunFailure } from "@slowvary/heuristic";
import { BackendError as MasterError } from "@slowvary/master";
import type { Solution } from "@slowvary/problem";

/** A backend crashed or gave a wrong answer. The work done before that is not lost. */
export class BackendError<Result = unknown> extends Error {
  override readonly name = "BackendError";
  /** The name of the backend at fault. */
  readonly backend: string;

  constructor(
    cause: MasterError,
    /** What the call would have returned had it been cancelled just before. */
    readonly model: Result,
  ) {
    super(cause.message, { cause });
    this.backend = cause.backend;
  }
}

/** The result of a solve; or, if its backend fails, an error that carries the best result so far. */
export async function resultOf<Result>(
  solving: Promise<Solution>,
  present: (solution: Solution) => Result,
): Promise<Result> {
  try {
    return present(await solving);
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    throw error.cause instanceof MasterError
      ? new BackendError(error.cause, present(error.best))
      : error.cause;
  }
}
