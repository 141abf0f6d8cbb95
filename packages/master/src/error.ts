/** A backend crashed, or gave an answer that our own arithmetic refutes. */
export class BackendError extends Error {
  override readonly name = "BackendError";
  /** The `name` of the backend at fault. */
  readonly backend: string;

  /** `cause` is what the backend threw, or a sentence that says what is wrong with its answer. */
  constructor(backend: string, cause: unknown) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    super(`The ${backend} backend failed: ${reason}`, { cause });
    this.backend = backend;
  }
}
