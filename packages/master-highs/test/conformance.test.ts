import { conformanceChecks } from "@slowvary/master/conformance";
import { test } from "vitest";
import { highs } from "../src/index.js";

for (const { name, run } of conformanceChecks(highs)) test(name, run);
