import { defineConfig } from "vitest/config";

// These files end in .browser.ts, so that `npm test` needs no browser.
export default defineConfig({
  test: {
    include: ["test/browser/*.browser.ts"],
    globalSetup: "test/browser/sites.ts",
    // One browser at a time: each already solves on every core.
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
