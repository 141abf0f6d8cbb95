// Records every entry's exports with their types, and the command's flags, in surface/, so that a
// break shows in a diff. With --check it writes nothing there, and fails on a difference.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root } from "./pnpm.js";
import { entriesOf, fileNameOf, published, STABLE } from "./workspace.js";

const entries = [...published].flatMap(([name, { dir }]) =>
  entriesOf(name).map((entry) => ({ ...entry, dir })),
);

function configOf({ specifier, types, dir }, scratch) {
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(dir, "package.json"),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: dir,
      mainEntryPointFilePath: types,
      // A stable entry promises the types that it borrows from other packages too.
      bundledPackages: STABLE.includes(specifier) ? [...published.keys()] : [],
      compiler: {
        overrideTsconfig: { extends: join(root, "tsconfig.base.json"), files: [types] },
      },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: fileNameOf(specifier),
        reportFolder: scratch,
        reportTempFolder: scratch,
      },
      messages: { extractorMessageReporting: { default: { logLevel: "none" } } },
    },
  });
}

function recordEntries(folder, scratch) {
  const configs = entries.map((entry) => configOf(entry, scratch));
  const additionalEntryPoints = entries.map(({ types }) => types);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  entries.forEach(({ specifier }, i) => {
    const messageCallback = (message) => (message.handled = message.logLevel !== "error");
    const options = { compilerState, localBuild: true, messageCallback };
    if (!Extractor.invoke(configs[i], options).succeeded) {
      throw new Error(`Cannot read the types of ${specifier}.`);
    }
    const name = fileNameOf(specifier);
    const [, declarations] = /```ts\n(.*)```/s.exec(
      readFileSync(join(scratch, `${name}.api.md`), "utf8"),
    );
    // Whether a member has a doc comment is no part of the promise.
    const bare = declarations.replace(/^ *\/\/.*\n/gm, "").trim();
    const path = join(folder, STABLE.includes(specifier) ? "" : "internal", `${name}.txt`);
    writeFileSync(path, `// ${specifier}\n\n${bare}\n`);
  });
}

/** The usage line and the flags of a command and of those under it, as its help gives them. */
function commandSurface(words) {
  const { dir, manifest } = published.get("@slowvary/cli");
  const bin = join(dir, manifest.bin.slowvary);
  const help = execFileSync(process.execPath, [bin, ...words, "--help"], { encoding: "utf8" });
  const flags = help.match(/^ {2}-\S+( \S+)*?(?= {2}|$)/gm).sort();
  const commands = /^Commands:\n(.+\n)+/m.exec(help)?.[0].match(/(?<=^ {2})(?!help )\S+/gm) ?? [];
  return [
    [help.split("\n")[0], ...flags].join("\n"),
    ...commands.sort().flatMap((name) => commandSurface([...words, name])),
  ];
}

const recorded = join(root, "surface");
const scratch = mkdtempSync(join(tmpdir(), "slowvary-surface-"));
try {
  const current = join(scratch, "surface");
  mkdirSync(join(current, "internal"), { recursive: true });
  recordEntries(current, scratch);
  writeFileSync(join(current, "command.txt"), `${commandSurface([]).join("\n\n")}\n`);

  if (!process.argv.includes("--check")) {
    rmSync(recorded, { recursive: true, force: true });
    cpSync(current, recorded, { recursive: true });
  } else {
    const diff = ["--no-pager", "diff", "--no-index", "--ignore-cr-at-eol", recorded, current];
    if (spawnSync("git", diff, { stdio: "inherit" }).status === 0) {
      console.log(`surface/ matches the ${entries.length} entries and the command.`);
    } else {
      console.error("The public surface has changed. If that is meant, run: npm run surface");
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
