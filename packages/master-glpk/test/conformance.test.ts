import { conformanceChecks } from "@slowvary/master/conformance";
import { test } from "vitest";
import { glpk } from "../src/index.js";

for (const { name, run } of conformanceChecks(glpk)) test(name, run);
