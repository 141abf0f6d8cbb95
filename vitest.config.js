import { defaultExclude, defineConfig } from "vitest/config";

// Packages resolve to each other's source, so a test sees an edit without a build.
const conditions = ["slowvary-source", "node"];

/** These replace a module or a global, or count what has been loaded, so each needs a fresh worker. */
const isolated = [
  "packages/{linalg,master-glpk,master-highs,sql,workers}/test/**/*.test.ts",
  "packages/slowvary/test/methods.test.ts",
];

/** The rest share their workers, and so load and compile the solvers once. */
const sharing = {
  name: "sharing",
  include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
  exclude: [...defaultExclude, ...isolated],
  isolate: false,
};

export default defineConfig({
  ssr: { resolve: { conditions } },
  test: {
    projects: [sharing, { name: "isolated", include: isolated }].map((test) => {
      return { extends: true, test };
    }),
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
