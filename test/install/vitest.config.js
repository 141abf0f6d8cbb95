import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    dir: import.meta.dirname,
    include: ["*.test.js"],
    globalSetup: [`${import.meta.dirname}/setup.js`],
    // The install from git builds for a minute or so, and the others fit in beside it.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 900_000,
    reporters: ["verbose"],
  },
});
