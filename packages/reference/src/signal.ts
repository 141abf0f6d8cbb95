/** A signal that aborts on being looked at once too often, which stops a solve at a repeatable place. */
export function abortsAfter(looks: number): AbortSignal {
  let left = looks;
  return Object.defineProperty(new AbortController().signal, "aborted", { get: () => left-- <= 0 });
}
