// Bundles the library and the command into one dist, which is what an install from a git URL gets.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "tsup";
import { root } from "./pnpm.js";
import { optional, published, withDependencies } from "./workspace.js";

const dist = join(root, "dist");
const cli = published.get("@slowvary/cli");
const library = join(published.get("slowvary").dir, "src/index.ts");

/** Each package looks for its workers at ../dist/NAME.js, so all must lie flat in the one dist. */
function workerEntries() {
  const entries = {};
  for (const name of withDependencies(["@slowvary/cli", ...optional])) {
    const src = join(published.get(name).dir, "src");
    for (const file of readdirSync(src).filter((file) => file.endsWith("worker.ts"))) {
      const entry = basename(file, ".ts");
      if (entry in entries) throw new Error(`Two packages have a worker named ${entry}.`);
      entries[entry] = join(src, file);
    }
  }
  return entries;
}

function bundle(entry, conditions) {
  return build({
    config: join(root, "tsup.config.js"),
    entry,
    outDir: dist,
    clean: false,
    esbuildOptions(options) {
      options.conditions = ["slowvary-source", ...conditions];
    },
  });
}

/** The types of the packages in between are folded into the library's. */
function bundleTypes() {
  const paths = {};
  for (const [name, { dir, manifest }] of published) {
    for (const [path, { "slowvary-source": source }] of Object.entries(manifest.exports ?? {})) {
      paths[name + path.slice(1)] = [join(dir, source.default ?? source)];
    }
  }
  return build({
    config: join(root, "tsup.config.js"),
    entry: { index: library },
    outDir: dist,
    clean: false,
    dts: { only: true, compilerOptions: { paths } },
  });
}

/** Here GLPK's adapter is in the bundle, and only the GPL code under it is left to install. */
function correctGlpkAdvice() {
  const advice = "npm install @slowvary/master-glpk";
  const correct = "npm install glpk.js";
  for (const file of readdirSync(dist).filter((file) => file.endsWith(".js"))) {
    const path = join(dist, file);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(advice, correct));
  }
}

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  bundle({ index: library, ...workerEntries() }, []),
  bundle({ node: library, main: join(cli.dir, "src/main.ts") }, ["node"]),
  bundleTypes(),
]);
correctGlpkAdvice();
copyFileSync(join(cli.dir, cli.manifest.bin.slowvary), join(dist, "slowvary.js"));
