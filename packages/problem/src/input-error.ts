import { withAdvice, type Concern, type ErrorCode } from "./concern.js";

/** Something wrong with the caller's data or options. The message is written for the user. */
export class InputError extends Error implements Concern<ErrorCode> {
  override readonly name: string = "InputError";
  declare readonly code: ErrorCode;
  /** The option at fault, or the one that mends it, by its name in the library. */
  declare readonly option?: string;
  /** Where it is, as far as that is known. Rows count from 1, as a spreadsheet's do. */
  declare readonly file?: string;
  declare readonly row?: number;
  declare readonly column?: string;
  /** The text of the cell at fault. */
  declare readonly cell?: string;
  /** Ends the message, with a remedy in the command's flags. A program may put its own there. */
  declare readonly advice?: string;

  /** The message is `text`, and then any advice. */
  constructor(text = "", details: ErrorOptions & Partial<Concern<ErrorCode>> = {}) {
    super(withAdvice(text, details.advice), details);
    // Only what is known, so that a printed error shows no empty fields.
    const known = Object.entries(details).filter(
      ([key, value]) => key !== "cause" && value !== undefined,
    );
    Object.assign(this, { code: "bad-input" }, Object.fromEntries(known));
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
