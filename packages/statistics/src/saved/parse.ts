import { InputError, printable, quote } from "@slowvary/problem";
import * as v from "valibot";

const number: v.GenericSchema<number> = v.pipe(v.number(), v.finite());
const count: v.GenericSchema<number> = v.pipe(number, v.integer(), v.safeInteger(), v.minValue(0));

/** JSON can hold an infinity, as 1e999, and no saved number may be one. */
export const SAVED_NUMBERS = { number, count };

/** For each check of a value's type, the type that a message asks for. */
const TYPES: Readonly<Record<string, string>> = {
  number: "number",
  finite: "number",
  integer: "int",
  string: "string",
  boolean: "boolean",
  array: "array",
  strict_tuple: "tuple",
  object: "object",
  loose_object: "object",
  record: "record",
};

/** Checks saved JSON. `subject` begins the message, which names the first field that is wrong. */
export function parseSaved<Saved>(
  subject: string,
  schema: v.GenericSchema<unknown, Saved>,
  json: unknown,
  file?: string,
  newest = 1,
): Saved {
  const result = v.safeParse(schema, json, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const steps = issue.path ?? [];
  // Valibot takes an array for an object that lacks its keys, and a longer tuple for a bad entry.
  const last = steps.at(-1);
  const blamesParent =
    Array.isArray(last?.input) && (last.type === "object" || issue.expected === "never");
  const path = blamesParent ? steps.slice(0, -1) : steps;
  const keys = path.map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const field = printable(keys.join("").slice(1)) || "the whole";
  const value = path.length > 0 ? path.at(-1)!.value : json;
  if (field === "version" && typeof value === "number" && value > newest) {
    throw new InputError(`${subject} has format version ${value}, which needs a newer slowvary.`, {
      code: "bad-saved",
      file,
    });
  }
  const type = issue.expected === "never" ? undefined : TYPES[issue.type];
  const expected = type ? `, but must be of type ${type}` : ", which is not allowed";
  const fault = value === undefined ? "is missing" : `is ${quote(value)}${expected}`;
  throw new InputError(`${subject} is not valid: ${field} ${fault}.`, { code: "bad-saved", file });
}
