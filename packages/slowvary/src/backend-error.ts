import { RunFailure } from "@slowvary/search";
import { BackendError as MasterError } from "@slowvary/master";
import type { Solution } from "@slowvary/problem";

/** A backend crashed or gave a wrong answer. The work done before that is not lost. */
export class BackendError<Result = unknown> extends MasterError {
  constructor(
    backend: string,
    cause: unknown,
    /** What the call would have returned had it been cancelled just before. */
    readonly model: Result,
  ) {
    super(backend, cause);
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
      ? new BackendError(error.cause.backend, error.cause.cause, present(error.best))
      : error.cause;
  }
}
