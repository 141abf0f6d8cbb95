import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    dir: import.meta.dirname,
    include: ["*.test.js"],
    globalSetup: [`${import.meta.dirname}/setup.js`],
    // Much of an install is waiting for the registry.
    maxWorkers: 3,
    testTimeout: 300_000,
    hookTimeout: 900_000,
    reporters: ["verbose"],
  },
});
