import { InputError, printable } from "@slowvary/problem";

const LONGEST_WORDS = 600;

/** It never has a `cause`: the HTTP client's errors carry the request, password and all. */
export function failure(text: string, option: "engine" | "sql" = "engine"): InputError {
  return new InputError(text, { code: "engine-failed", option });
}

/** Someone else's words, as part of one line of ours. Secrets must be hidden before this cuts one. */
export function oneLine(words: string): string {
  const line = words.replace(/\s+/g, " ").trim();
  return printable(line.length > LONGEST_WORDS ? `${line.slice(0, LONGEST_WORDS)}…` : line);
}
