import { InputError, quote, quoteList } from "./input-error.js";

// Each check returns its value, typed, or throws an InputError that says what is allowed.

/** The message starts with the option's name, in whose place the command writes its flag. */
export function badOption(option: string, allowed: string, value: unknown): InputError {
  const message = `${option} must be ${allowed}, but is ${quote(value)}.`;
  return new InputError(message, { code: "bad-option", option });
}

export function checkNumber(
  name: string,
  value: unknown,
  allowed: string,
  test: (value: number) => boolean,
): number {
  if (typeof value === "number" && test(value)) return value;
  throw badOption(name, allowed, value);
}

/** For an entry of the data, which is no option. */
export function checkFinite(name: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw new InputError(`${name} must be a finite number, but is ${quote(value)}.`, {
    code: "not-a-number",
  });
}

export function checkCount(name: string, value: unknown, least = 0): number {
  const allowed = `a whole number, ${least} or more`;
  return checkNumber(name, value, allowed, (x) => Number.isInteger(x) && x >= least);
}

export function checkPositive(name: string, value: unknown): number {
  return checkNumber(name, value, "a finite number above 0", (x) => x > 0 && x < Infinity);
}

export function checkNonNegative(name: string, value: unknown): number {
  return checkNumber(name, value, "a finite number, 0 or more", (x) => x >= 0 && x < Infinity);
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw badOption(name, `one of ${quoteList(choices)}`, value);
}

/** Checks a piece of an option's text, such as the K of knn=K, and blames the whole option. */
export function checkWithin<T>(option: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message, { code: error.code, option })
      : error;
  }
}

/** Refuses anything but an object whose keys are all known. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`The options must be an object, but are ${quote(options)}.`, {
      code: "bad-option",
    });
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const message = `Unknown option ${quote(unknown)}. The options are ${known.join(", ")}.`;
    throw new InputError(message, { code: "unknown-option", option: unknown });
  }
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}
