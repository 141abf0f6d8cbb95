import { defineConfig } from "vitest/config";

// Packages resolve to each other's source, so a test sees an edit without a build.
const conditions = ["slowvary-source", "node"];

export default defineConfig({
  ssr: { resolve: { conditions } },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
