/** What an error or a warning is about. Programs read this, so that the wording can change. */
export interface Concern {
  /** The kind, such as "bad-option". */
  readonly code: string;
  /** The option at fault, or the one that mends it, by its name in the library. */
  readonly option?: string;
}

/** Something wrong with the caller's data or options. The message is written for the user. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  /** The kind, such as "bad-option". */
  readonly code: string;
  /** The option at fault, or the one that mends it, by its name in the library. */
  readonly option?: string;

  constructor(message?: string, details: ErrorOptions & Partial<Concern> = {}) {
    super(message, details);
    this.code = details.code ?? "bad-input";
    this.option = details.option;
  }
}

const LONGEST_QUOTE = 60;

/** A value as a message shows it: text in quotes, cut short, with control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) {
    return Array.isArray(value) ? `an array of ${value.length}` : "an object";
  }
  if (typeof value !== "string") return String(value);
  const short = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
  return `"${printable(short)}"`;
}

/** The first few values, quoted. */
export function quoteList(values: readonly unknown[], most = 12): string {
  const rest = values.length > most ? ` and ${values.length - most} more` : "";
  return values.slice(0, most).map(quote).join(", ") + rest;
}

/** Text that cannot move a terminal's cursor or reorder its line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (letter) => {
    return `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
