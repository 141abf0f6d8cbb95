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

/** A solve's best solution, and the backend's fault if one ended it. */
export interface Outcome {
  readonly solution: Solution;
  readonly failure?: MasterError;
}

/** What a solve had found when its backend failed. Any other error is thrown on. */
export function salvage(error: unknown): Outcome {
  if (!(error instanceof RunFailure)) throw error;
  if (!(error.cause instanceof MasterError)) throw error.cause;
  return { solution: error.best, failure: error.cause };
}

/** Returns the result; or, after a backend's fault, throws an error that carries it. */
export function unlessFailed<Result>(result: Result, failure: MasterError | undefined): Result {
  if (failure) throw new BackendError(failure.backend, failure.cause, result);
  return result;
}
