// What the scripts know of the packages, read from their manifests.
import { join } from "node:path";
import { getPackagesSync } from "@manypkg/get-packages";
import { root } from "./pnpm.js";

/** The packages that are not private, by name, each as `{ dir, manifest }`. */
export const published = new Map(
  getPackagesSync(root)
    .packages.filter(({ packageJson }) => !packageJson.private)
    .map(({ dir, packageJson }) => [packageJson.name, { dir, manifest: packageJson }]),
);

/** The packages that an install leaves out unless the user asks for them. */
export const optional = [...published.values()].flatMap(({ manifest }) =>
  Object.keys(manifest.peerDependenciesMeta ?? {}).filter((name) => published.has(name)),
);

/** The entries that programs may rely on. The others serve slowvary itself. */
export const STABLE = [
  "slowvary",
  "@slowvary/master",
  "@slowvary/master/conformance",
  "@slowvary/master-glpk",
  "@slowvary/master-highs",
  "@slowvary/master-ts",
  "@slowvary/model",
  "@slowvary/oracle",
  "@slowvary/report",
  "@slowvary/synthetic",
];

/** These packages, and every one of the workspace that installing them brings. */
export function withDependencies(names) {
  const found = new Set(names);
  for (const name of found) {
    const needed = Object.keys(published.get(name).manifest.dependencies ?? {});
    for (const other of needed) if (published.has(other)) found.add(other);
  }
  return [...found];
}

/** A package's entries: what a user imports, and the file of its types. */
export function entriesOf(name) {
  const { dir, manifest } = published.get(name);
  return Object.entries(manifest.exports ?? {}).map(([path, { types }]) => ({
    specifier: name + path.slice(1),
    types: join(dir, types),
  }));
}

/** "@slowvary/oracle/core" as a file name: "slowvary-oracle-core". npm names tarballs so too. */
export function fileNameOf(specifier) {
  return specifier.replace("@", "").replaceAll("/", "-");
}
