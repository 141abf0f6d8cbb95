import { defineConfig } from "vitest/config";

// These files end in .browser.ts, so that `npm test` needs no browser.
export default defineConfig({
  test: {
    include: ["test/browser/*.browser.ts"],
    globalSetup: "test/browser/sites.ts",
    // One browser can solve while the other waits for a frame or a slider's rest.
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
