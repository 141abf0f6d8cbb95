import { InputError } from "@slowvary/problem";
import { expect, test } from "vitest";
import { optionNames, optionOf, readOptions } from "../src/index.js";

test.each(optionNames())("%s has a default of its own type, and a flag if it can", (name) => {
  const { group, type, argument, default: value, otherwise } = optionOf(name);
  if (value !== undefined) expect(type.check(name, value)).toBe(value);
  expect(value === undefined || otherwise === undefined).toBe(true);
  const isBare = group === "library" || ["switch", "toggle"].includes(type.syntax!);
  expect([!type.syntax, !argument]).toEqual([group === "library", isBare]);
});

test("what is left out gets its default, and one value is a grid of one", () => {
  expect(readOptions("table", { local: 2, ridge: [1, 3], seed: undefined })).toMatchObject({
    ...{ local: [2], ridge: [1, 3], smooth: undefined },
    ...{ method: "exact", seed: 0, timeLimit: 10 },
  });
});

test("null means what it does in a result's settings", () => {
  const checked = readOptions("table", { local: null, refit: null, timeLimit: null });
  expect(checked).toMatchObject({ local: undefined, refit: undefined, timeLimit: Infinity });
});

test.each([
  ["table", { lokal: 1 }, "unknown-option"],
  ["matrices", { target: "y" }, "unknown-option"],
  ["statistics", { graph: "chain" }, "unknown-option"],
  ["predict", { signal: AbortSignal.abort() }, "unknown-option"],
  ["quadratic", { method: "fast" }, "unknown-option"],
  ["table", { ridge: [] }, "bad-option"],
  ["table", { ridge: [1, 0] }, "bad-option"],
  ["table", { gap: null }, "bad-option"],
  ["table", { backend: {} }, "bad-option"],
  ["statistics", { signal: 1 }, "bad-option"],
  ["predict", { onWarning: "log" }, "bad-option"],
] as const)("%s refuses %j", (call, options, code) => {
  const [option] = Object.keys(options);
  expect(() => readOptions(call, options)).toThrow(InputError);
  expect(() => readOptions(call, options)).toThrow(expect.objectContaining({ code, option }));
});
