import { METHOD_NAMES } from "@slowvary/options";
import { expect, test } from "vitest";
import { loadMethods } from "../../../packages/slowvary/src/methods/index.js";
import { settle } from "../../../packages/slowvary/src/tune/grid.js";
import { METHODS } from "../src/fitting/methods.js";

const RECORDS = await loadMethods();

test.each(METHOD_NAMES)(
  "%s has a slider for all that the library tunes, and its trials",
  (name) => {
    const { knobs, quick, fitsFamilies } = METHODS[name];
    const { open } = settle({}, RECORDS[name], { single: false, edgeless: false });
    expect(new Set(knobs)).toEqual(new Set(open));
    expect([name, RECORDS[name].trial.standIn]).toContain(quick);
    expect(fitsFamilies).toBe(RECORDS[name].solveFamily !== undefined);
  },
);
