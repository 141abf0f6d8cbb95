import { ts } from "@slowvary/master-ts";
import { METHOD_NAMES } from "@slowvary/options";
import { expect, test } from "vitest";
import { BackendError, fit, Model } from "../src/index.js";
import { OPTIONS, sampleRows } from "./helpers.js";

const rows = sampleRows();
const TUNED = { ...OPTIONS, smooth: [1, 2], ridge: [0.5, 1], gap: 0.01 };
const STAND_INS = { exact: "fast", cutplane: "fast", "sparse-regression": "fast" };

test.each(METHOD_NAMES)("%s says what stood in for it, if anything did", async (method) => {
  const model = Model.load(JSON.parse(JSON.stringify(await fit(rows, { ...TUNED, method }))));
  const standIn = STAND_INS[method];
  expect(model.validation.standIn).toBe(standIn);
  expect(/with (\S+) standing in/.exec(model.summary({ width: 160 }))?.[1]).toBe(standIn);
});

/** A backend of one's own, which fails after so many programs. */
function lasting(programs: number) {
  const backend = {
    ...ts,
    name: "own",
    used: 0,
    createModel: (program) =>
      backend.used++ < programs ? ts.createModel(program) : Promise.reject(new Error("no memory")),
  };
  return backend;
}

test("the trials of heuristic use its backend, on any number of threads", async () => {
  const backend = lasting(Infinity);
  const { validation } = await fit(rows, { ...TUNED, method: "heuristic", backend, threads: 4 });
  // The chosen values are fitted once more on each fold, and then on all rows.
  expect(backend.used).toBe((validation.search.length + 1) * validation.folds + 1);
});

test.each([0, 7])("a backend that fails at program %i of a tuning leaves a model", async (n) => {
  const options = { ...TUNED, method: "heuristic", backend: lasting(n) } as const;
  const error = await fit(rows, options).catch((error) => error);
  expect(error).toBeInstanceOf(BackendError);
  expect(error).toMatchObject({ backend: "own", model: { status: "cancelled" } });
  expect(error.model.support.flat().length > 0).toBe(n > 0);
});
