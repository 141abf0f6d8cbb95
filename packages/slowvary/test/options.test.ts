import { fileURLToPath } from "node:url";
import { optionNames, optionOf, OPTIONS, type Call } from "@slowvary/options";
import {
  COLUMN_OPTIONS,
  readSplitOptions,
  SPLIT_OPTIONS,
  TABLE_OPTIONS,
} from "@slowvary/statistics";
import { READ_OPTIONS } from "@slowvary/table";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { fit } from "../src/index.js";
import { OPTIONS as GIVEN, sampleRows } from "./helpers.js";

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const sorted = (names: readonly string[]) => [...names].sort();
const takenBy = (call: Call) => sorted(optionNames(({ calls }) => calls.includes(call)));

describe("the types", () => {
  const [entry, released] = ["../src/index.ts", "released-program.ts"].map(pathOf);
  const config = { extends: pathOf("../../../tsconfig.json"), include: [], files: [released] };
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf("."));
  const program = ts.createProgram([released], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(entry)),
  );

  test.each([
    ["FitOptions", "table"],
    ["MatrixFitOptions", "matrices"],
    ["StatisticsOptions", "statistics"],
    ["PredictOptions", "predict"],
    ["SolveOptions", "quadratic"],
  ] as const)("%s has the table's names, and a comment with each default", (type, call) => {
    const symbol = checker.getAliasedSymbol(exported.find(({ name }) => name === type));
    const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    expect(sorted(members.map(({ name }) => name))).toEqual(takenBy(call));
    for (const member of members) {
      const comment = ts.displayPartsToString(member.getDocumentationComment(checker));
      expect(comment, member.name).not.toBe("");
      const value = optionOf(member.name).default;
      if (value === undefined) continue;
      const stated = /Default (\S+)\.$/.exec(comment)?.[1].replaceAll(",", "");
      expect(stated && JSON.parse(stated), member.name).toBe(value);
    }
  });

  test("still suit a program that takes the method and the backend for any text", () => {
    const errors = program.getSemanticDiagnostics(program.getSourceFile(released));
    expect(errors.map(({ messageText }) => messageText)).toEqual([]);
  });
});

test("the readers of tables have the table's names and defaults", () => {
  expect(sorted([...READ_OPTIONS, "interval", "forecast", "onWarning", "onCodedWarning"])).toEqual(
    takenBy("predict"),
  );
  const ofEngines = ["sql", "engine", "onPass"];
  expect(sorted([...COLUMN_OPTIONS, ...SPLIT_OPTIONS, ...ofEngines, "seed", "signal"])).toEqual(
    takenBy("statistics"),
  );
  expect(takenBy("table")).toEqual(expect.arrayContaining([...TABLE_OPTIONS, ...SPLIT_OPTIONS]));
  expect(readSplitOptions({}, 0).folds).toBe(OPTIONS.folds.default);
});

test.each([
  [{ mu: 1 }, "bad-option", "mu"],
  [{ maxIterations: 5, method: "fast" }, "bad-option", "maxIterations"],
  [{ include: "a,b", local: 1 }, "conflicting-options", "include"],
  [{ ridge: [1, 2] }, "cannot-tune", "ridge"],
] as const)("%j is refused with a code and an option", async (options, code, option) => {
  const fitting = fit(sampleRows(9), { ...GIVEN, ...options });
  await expect(fitting).rejects.toMatchObject({ name: "InputError", code, option });
});
