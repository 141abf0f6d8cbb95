import { expect, test } from "vitest";
import { fit, gatherStatistics, Model, type FitOptions } from "../src/index.js";

const FIXED = { target: "y", local: 1, global: 1, changes: 0, ridge: 1, smooth: 1, threads: 1 };

function fileOf(header: string, row: (n: number) => string): File {
  return new File([[header, ...Array.from({ length: 40 }, (_, n) => row(n))].join("\n")], "t.csv");
}

const plain = fileOf("y,x,g", (n) => `${n % 7},${n % 5},${"AB"[n % 2]}`);

test.each<[File, FitOptions, object]>([
  [plain, { target: "z" }, { code: "unknown-name", option: "target", column: "z" }],
  [plain, { by: "g" }, { code: "missing-option", option: "graph" }],
  [plain, { by: "g", graph: "knn=0" }, { code: "bad-option", option: "graph" }],
  [plain, { by: "x:bins=0" }, { code: "bad-option", option: "by" }],
  [
    plain,
    { by: "g", graph: new File(["1\nA 1\nA"], "g.gal") },
    { code: "bad-graph", file: "g.gal" },
  ],
  [
    fileOf("y,x", (n) => `${n % 7},${n === 30 ? "oops" : n % 5}`),
    {},
    { code: "not-a-number", option: "missing", file: "t.csv", row: 32, column: "x", cell: "oops" },
  ],
  [
    fileOf("y;x", (n) => `${n % 7};${1 + (n % 5)},234`),
    {},
    { code: "unclear-spelling", option: "decimal" },
  ],
])("an error says what it concerns (%#)", async (file, options, concern) => {
  await expect(fit(file, { ...FIXED, ...options })).rejects.toMatchObject(concern);
});

test("warnings have codes in memory, and are saved as words", async () => {
  const file = fileOf("y,x,id", (n) => `${n === 3 ? "" : n % 7},${n === 5 ? "" : n % 7},${n}`);
  const model = await fit(file, FIXED);
  expect(model.codedWarnings()).toMatchObject([
    { code: "dropped-rows", option: "target", column: "y", message: model.warnings[0] },
    { code: "left-out-columns", option: "features", message: model.warnings[1] },
    { code: "filled-in", message: model.warnings[2] },
  ]);
  const loaded = Model.load(JSON.parse(JSON.stringify(model)));
  expect(loaded.codedWarnings()).toEqual(
    model.warnings.map((message) => ({ code: "saved", message })),
  );

  const heard: unknown[] = [];
  model.predict([{ x: null }], {
    onWarning: (...all) => heard.push(...all),
    onCodedWarning: ({ code }) => heard.push(code),
  });
  expect(heard).toEqual([expect.stringContaining("Filled in"), "filled-in"]);

  const titled = new File(["A title\n", file], "t.csv");
  const { warnings } = await gatherStatistics(titled, { target: "y" });
  expect(warnings).toEqual([expect.stringContaining("as the header")]);
});
