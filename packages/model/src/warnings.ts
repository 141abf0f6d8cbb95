import type { Checked } from "@slowvary/options";
import { createWarning, messagesOf, type Warning } from "@slowvary/problem";

/** Kept beside the model, not in it, so that a model in memory equals the same one saved. */
const behind = new WeakMap<readonly string[], readonly Warning[]>();

/** The messages, as a model holds them. */
export function recordWarnings(warnings: readonly Warning[]): readonly string[] {
  const messages = messagesOf(warnings);
  behind.set(messages, warnings);
  return messages;
}

export function recallWarnings(messages: readonly string[]): readonly Warning[] {
  return behind.get(messages) ?? messages.map((text) => createWarning(text, { code: "saved" }));
}

/** `onWarning` gets no second argument, since it is often `console.warn`. */
export function announce(
  warnings: readonly Warning[],
  options: Partial<Pick<Checked, "onWarning" | "onCodedWarning">>,
): void {
  for (const warning of warnings) {
    options.onWarning?.(warning.message);
    options.onCodedWarning?.(warning);
  }
}
