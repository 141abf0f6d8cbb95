// An install from a git URL gets the root package, so that must have the library's version and its
// third-party dependencies. This copies them there; with --check it only says whether they match.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./pnpm.js";
import { optional, published, withDependencies } from "./workspace.js";

function thirdParty(names) {
  const ranges = new Map();
  for (const name of withDependencies(names)) {
    for (const [other, range] of Object.entries(published.get(name).manifest.dependencies ?? {})) {
      if (published.has(other)) continue;
      if ((ranges.get(other) ?? range) !== range) {
        throw new Error(`${name} wants ${other} ${range}, and another ${ranges.get(other)}.`);
      }
      ranges.set(other, range);
    }
  }
  return Object.fromEntries([...ranges].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What a package leaves to the user to install, from outside the workspace. */
function ownPeers(names) {
  const all = withDependencies(names).flatMap((name) =>
    Object.entries(published.get(name).manifest.peerDependencies ?? {}),
  );
  return Object.fromEntries(all.filter(([name]) => !published.has(name)));
}

const peers = { ...ownPeers(["@slowvary/cli"]), ...thirdParty(optional) };
const wanted = {
  version: published.get("slowvary").manifest.version,
  dependencies: thirdParty(["@slowvary/cli"]),
  peerDependencies: peers,
  peerDependenciesMeta: Object.fromEntries(
    Object.keys(peers).map((name) => [name, { optional: true }]),
  ),
};

const path = join(root, "package.json");
const manifest = JSON.parse(readFileSync(path, "utf8"));
const stale = Object.keys(wanted).filter(
  (field) => JSON.stringify(manifest[field]) !== JSON.stringify(wanted[field]),
);
if (stale.length > 0 && process.argv.includes("--check")) {
  console.error(`package.json differs from the packages in ${stale.join(", ")}: npm run sync`);
  process.exitCode = 1;
} else if (stale.length > 0) {
  writeFileSync(path, `${JSON.stringify({ ...manifest, ...wanted }, null, 2)}\n`);
}
