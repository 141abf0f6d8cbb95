import { conformanceChecks } from "@slowvary/master/conformance";
import { test } from "vitest";
import { ts } from "../src/index.js";

for (const { name, run } of conformanceChecks(ts)) test(name, run);
