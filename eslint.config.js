import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

// A package imports only from the layers before its own. `reference` serves tests and the bench.
const layers = [
  ["linalg", "master", "workers"],
  ["problem", "master-highs", "master-glpk", "master-ts"],
  ["options"],
  ["oracle", "table", "synthetic"],
  ["graphs"],
  ["statistics"],
  ["search", "model", "shapes", "sql"],
  ["exact", "heuristic", "uncertainty", "cautions"],
  ["cutplane"],
  ["families"],
  ["baselines", "tuning"],
  ["slowvary"],
  ["report"],
  ["cli", "demo", "reference"],
  ["bench"],
];

const published = (name) => (name === "slowvary" ? name : `@slowvary/${name}`);

function importRules(name, depth) {
  const allowed = layers.slice(0, depth).flat().map(published).join("|") || "$^";
  const layering = [
    {
      regex: `^(?=@slowvary/|slowvary(/|$))(?!(${allowed})(/node|/core|/conformance|/pictures)?$)`,
      message: "Import only the public entry of a package in an earlier layer.",
    },
    { regex: "^(\\.\\./)+.*/(src|dist)(/|$)", message: "Import another package by its name." },
  ];
  const portable = {
    regex: "^node:|^@slowvary/.*/node$",
    message: "The library runs in browsers too: keep Node-only code in src/node.",
  };
  const restrict = (patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
  return [
    { files: [`{packages,apps}/${name}/src/**`], rules: restrict(layering) },
    {
      files: [`packages/${name}/src/**`],
      ignores: ["**/src/node/**", "**/src/node.ts", "packages/reference/**"],
      rules: restrict([...layering, portable]),
    },
  ];
}

export default defineConfig(
  { ignores: ["**/dist/**", "**/generated/**", "**/.turbo/**"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  layers.flatMap((names, depth) => names.flatMap((name) => importRules(name, depth))),
);
