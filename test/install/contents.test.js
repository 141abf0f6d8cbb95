import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { root } from "../../scripts/pnpm.js";
import { fileNameOf, published } from "../../scripts/workspace.js";
import { run, scratch, tarball } from "./project.js";

const { engines } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

describe.each([...published.keys()])("the tarball of %s", (name) => {
  const dir = join(scratch, "unpacked", fileNameOf(name));
  const read = (file) => readFileSync(join(dir, file), "utf8");
  let manifest, built;

  beforeAll(async () => {
    mkdirSync(dir, { recursive: true });
    await run(dir, ["tar", "-xzf", tarball(name), "--strip-components=1"]);
    manifest = JSON.parse(read("package.json"));
    const files = readdirSync(join(dir, "dist"), { recursive: true });
    built = files.filter((file) => /\.(js|d\.ts)$/.test(file)).map((file) => join("dist", file));
  });

  test("passes publint, and has a README, the licence and engines", async () => {
    const { messages } = await publint({ pkgDir: dir, pack: false, level: "warning" });
    expect(messages.map((message) => formatMessage(message, manifest))).toEqual([]);
    expect(manifest).toMatchObject({ type: "module", license: "MIT", engines });
    expect(read("README.md").split("\n")[0]).toBe(`# ${name}`);
    expect(read("LICENSE")).toBe(readFileSync(join(root, "LICENSE"), "utf8"));
  });

  test("maps its code and types to sources that it holds", () => {
    expect(built).not.toEqual([]);
    const sources = built.flatMap((file) =>
      JSON.parse(read(`${file}.map`)).sources.map((source) => join(dirname(file), source)),
    );
    expect(sources.filter((source) => !existsSync(join(dir, source)))).toEqual([]);
  });

  // npm lays all packages side by side, which would hide a missing dependency from the installs.
  test("depends on exactly the packages that it imports", () => {
    const imported = built
      .flatMap((file) => ts.preProcessFile(read(file)).importedFiles)
      .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)[0])
      .filter((other) => !/^(\.|node:)/.test(other));
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    expect([...new Set(imported)].sort()).toEqual(declared.sort());
  });
});
