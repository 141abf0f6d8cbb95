import { InputError, printable, quote } from "@slowvary/problem";
import * as z from "zod/mini";

/** Checks saved JSON. `subject` begins the message, which names the first field that is wrong. */
export function parseSaved<Schema extends z.ZodMiniType>(
  subject: string,
  schema: Schema,
  json: unknown,
  file?: string,
): z.infer<Schema> {
  const result = z.safeParse(schema, json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = issue.path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const field = printable(path.join("").slice(1)) || "the whole";
  const value = issue.path.reduce<unknown>(
    (part, key) => (part as Record<PropertyKey, unknown> | undefined)?.[key],
    json,
  );
  if (field === "version" && typeof value === "number" && value > 1) {
    throw new InputError(`${subject} has format version ${value}, which needs a newer slowvary.`, {
      code: "bad-saved",
      file,
    });
  }
  const expected =
    issue.code === "invalid_type"
      ? `, but must be of type ${issue.expected}`
      : ", which is not allowed";
  const fault = value === undefined ? "is missing" : `is ${quote(value)}${expected}`;
  throw new InputError(`${subject} is not valid: ${field} ${fault}.`, { code: "bad-saved", file });
}
