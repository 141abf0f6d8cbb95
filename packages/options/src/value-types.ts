import type { MasterSolver } from "@slowvary/master";
import {
  badOption,
  checkChoice,
  checkCount,
  checkNonNegative,
  checkNumber,
  checkPositive,
  InputError,
} from "@slowvary/problem";
import type { Syntax, ValueType } from "./option.js";

export const BACKENDS = ["highs", "glpk", "ts"] as const;
export type BackendName = (typeof BACKENDS)[number];

export const FAMILY_CHOICES = ["gaussian", "binomial", "poisson"] as const;
export const SHAPES = ["curves", "lines", "none"] as const;
export const TRANSFORMS = ["log", "none"] as const;

/** Checked by the code that reads the data, which knows the forms that it may take. */
export function ofData(syntax: Syntax): ValueType {
  return { syntax, check: (_, value) => value };
}

export function choice<const Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  return { syntax: "text", check: (name, value) => checkChoice(name, value, choices) };
}

export function onOrOff(syntax: "switch" | "toggle"): ValueType<boolean> {
  return {
    syntax,
    check(name, value) {
      if (typeof value === "boolean") return value;
      throw badOption(name, "true or false", value);
    },
  };
}

export function count(least = 0): ValueType<number> {
  return { syntax: "number", check: (name, value) => checkCount(name, value, least) };
}

export function number(allowed: string, test: (value: number) => boolean): ValueType<number> {
  return { syntax: "number", check: (name, value) => checkNumber(name, value, allowed, test) };
}

export const positive: ValueType<number> = { syntax: "number", check: checkPositive };
export const nonNegative: ValueType<number> = { syntax: "number", check: checkNonNegative };

/** Null is no limit, since JSON has no Infinity. */
export const seconds: ValueType<number> = {
  syntax: "number",
  check: (name, value) =>
    checkNumber(name, value ?? Infinity, "a number of seconds, 0 or more", (x) => x >= 0),
};

/** One value, or several to choose among. */
export function grid(each: ValueType<number>): ValueType<readonly number[]> {
  return {
    syntax: "grid",
    check(option, value) {
      const values = [value].flat().map((one) => each.check(option, one));
      if (values.length > 0) return values;
      const message = `${option} is an empty list; give a value, or leave it out.`;
      throw new InputError(message, { code: "bad-option", option });
    },
  };
}

/** A backend's name, or the caller's own. */
export const backend: ValueType<BackendName | MasterSolver> = {
  syntax: "text",
  check(option, value) {
    if (typeof value !== "object" || value === null) return checkChoice(option, value, BACKENDS);
    const { name, capabilities, createModel } = value as Partial<MasterSolver>;
    if (typeof name === "string" && capabilities && typeof createModel === "function") {
      return value as MasterSolver;
    }
    throw badOption(option, "a MasterSolver, with name, capabilities and createModel", value);
  },
};

export const abortSignal: ValueType<AbortSignal> = {
  check(name, value) {
    if (typeof (value as AbortSignal | null)?.aborted === "boolean") return value as AbortSignal;
    throw badOption(name, "an AbortSignal", value);
  },
};

export function listener<Listener>(): ValueType<Listener> {
  return {
    check(name, value) {
      if (typeof value === "function") return value as Listener;
      throw badOption(name, "a function", value);
    },
  };
}
