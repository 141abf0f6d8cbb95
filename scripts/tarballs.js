import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { pnpm, root } from "./pnpm.js";
import { fileNameOf, optional, published } from "./workspace.js";

/** Where `packAll` puts a package. The optional ones lie apart, so that `*.tgz` holds no GPL code. */
export function tarballOf(folder, name) {
  const file = `${fileNameOf(name)}-${published.get(name).manifest.version}.tgz`;
  return join(folder, optional.includes(name) ? "optional" : "", file);
}

/** Packs every published package, as last built. */
export function packAll(folder) {
  const usual = [...published.keys()].filter((name) => !optional.includes(name));
  pack(usual, folder);
  pack(optional, join(folder, "optional"));
}

function pack(names, folder) {
  // An earlier version's tarball would clash with the new one in `*.tgz`.
  const stems = names.map(fileNameOf);
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    if (stems.includes(/^(.+?)-\d+\.\d+\.\d+.*\.tgz$/.exec(file)?.[1])) rmSync(join(folder, file));
  }
  // By path, since the root shares the library's name.
  const filters = names.map((name) => `--filter=./${relative(root, published.get(name).dir)}`);
  pnpm([...filters, "pack", "--pack-destination", folder], { quiet: true });
}
