import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/pnpm.js";
import { published } from "../../scripts/workspace.js";
import { run, scratch } from "./project.js";

const [major, minor, patch] = published.get("slowvary").manifest.version.split(".").map(Number);

// Changesets makes a release major once a peer leaves its range, hence the wide one on master-glpk.
test.each([
  ["patch", [major, minor, patch + 1]],
  ["minor", [major, minor + 1, 0]],
])("a %s change to one package gives them all the next such version", async (kind, next) => {
  const copy = join(scratch, `release-${kind}`);
  const manifests = [...published.values()].map(({ dir }) => relative(root, `${dir}/package.json`));
  const others = ["package.json", "packages/reference/package.json", "pnpm-workspace.yaml"];
  for (const file of [...manifests, ...others, ".changeset/config.json"]) {
    cpSync(join(root, file), join(copy, file));
  }
  writeFileSync(join(copy, ".changeset/a.md"), `---\n"@slowvary/oracle": ${kind}\n---\n\nA.\n`);
  await run(copy, ["node", join(root, "node_modules/@changesets/cli/bin.js"), "version"]);

  const versions = manifests.map((file) => JSON.parse(readFileSync(join(copy, file))).version);
  expect(versions).toEqual(manifests.map(() => next.join(".")));
});
