// Runs each page's examples in a new folder that holds weather.csv: its `sh` blocks in turn, then its
// `js` and `ts` blocks as one module. A `text` block is what the `sh` block before it prints, and a
// comment after a `console.log` is what that prints. Mark any other block with another language.
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { describe, expect, onTestFinished, test } from "vitest";
import { packages, pages, root, tokensOf } from "./pages.js";

const run = promisify(execFile);
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

// Installing and the long scripts have their own checks, so here a script need only exist.
const SHELL = `
set -euo pipefail
slowvary() { "$NODE" "$ROOT/apps/cli/bin/slowvary.js" "$@"; }
npx() { "$@"; }
npm() {
  case "$1" in
    install) ;;
    start) if [ $# -gt 1 ]; then slowvary "\${@:3}"; fi ;;
    run) [[ " $SCRIPTS " == *" $2 "* ]] ;;
    *) [[ " $SCRIPTS " == *" $1 "* ]] ;;
  esac
}
`;
const env = {
  ...process.env,
  NODE: process.execPath,
  ROOT: root,
  SCRIPTS: Object.keys(manifestOf(".").scripts).join(" "),
  NO_COLOR: "1",
};

function newProject() {
  const cwd = mkdtempSync(join(tmpdir(), "slowvary-docs-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const samples = "node_modules/@observablehq/sample-datasets";
  copyFileSync(join(root, samples, "weather.csv"), join(cwd, "weather.csv"));
  for (const folder of [...packages, samples]) {
    const link = join(cwd, "node_modules", manifestOf(folder).name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, folder), link, "junction");
  }
  return cwd;
}

/** Without the time taken, and with long numbers cut to the digits that every machine agrees on. */
const steady = (text) =>
  text
    .replace(/^Time .*/m, "")
    .replace(/(\.\d{6})\d+/g, "$1")
    .trim();

async function runCommands(blocks, cwd) {
  for (const [k, { lang, text }] of blocks.entries()) {
    if (lang !== "sh") continue;
    const { stdout } = await run("bash", ["-c", SHELL + text], { cwd, env, maxBuffer: 1e8 });
    if (blocks[k + 1]?.lang === "text") expect(steady(stdout)).toBe(steady(blocks[k + 1].text));
  }
}

async function runModule(blocks, cwd) {
  const code = blocks.flatMap(({ lang, text }) => (/^[jt]s$/.test(lang) ? [text] : [])).join("\n");
  if (!code) return;
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  writeFileSync(join(cwd, "page.mjs"), ts.transpile(code, compilerOptions));
  const { stdout } = await run(process.execPath, ["page.mjs"], { cwd, env });
  for (const [, printed] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g))
    expect(stdout.split("\n")).toContain(printed);
}

describe("the examples run, and print what they show", () => {
  for (const page of pages) {
    const blocks = tokensOf(page, "code");
    if (!blocks.some(({ lang }) => ["sh", "js", "ts"].includes(lang))) continue;
    test(page, async () => {
      const cwd = newProject();
      await runCommands(blocks, cwd);
      await runModule(blocks, cwd);
    });
  }
});
