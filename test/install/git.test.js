import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { root } from "../../scripts/pnpm.js";
import { published } from "../../scripts/workspace.js";
import {
  checkBackend,
  checkCommand,
  checkCommandOnGlpk,
  checkDuckDb,
  checkLibrary,
  checkTypes,
  checkWithoutGlpk,
} from "./checks.js";
import { Project, run, scratch } from "./project.js";
import { inVite, TOOLS } from "./vite.js";

/** The URL of a repository with the work tree as it is now, so that an edit needs no commit. */
async function snapshot() {
  const copy = join(scratch, "repository");
  const listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const file of (await run(root, listing)).split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  await run(copy, ["git", "init"]);
  await run(copy, ["git", "add", "--all"]);
  await run(copy, ["git", ...author, "commit", "--no-gpg-sign", "--message=Snapshot"]);
  return `git+${pathToFileURL(copy)}`;
}

describe("the repository's git URL", () => {
  const project = new Project("git");
  const call = (...words) => project.call("job.js", ...words);
  beforeAll(async () => project.install(await snapshot(), ...TOOLS));

  test("gives a package that passes publint, with the library's version", async () => {
    const pkgDir = join(project.dir, "node_modules/slowvary");
    expect((await publint({ pkgDir, pack: false, level: "warning" })).messages).toEqual([]);
    const { stdout } = await project.command("--version");
    expect(stdout.trim()).toBe(published.get("slowvary").manifest.version);
  });

  checkWithoutGlpk(project, "glpk.js");
  checkCommand(project);
  checkLibrary(call);
  checkTypes(project);
  inVite(project, checkLibrary);
  checkDuckDb(project);

  describe("with glpk.js added", () => {
    beforeAll(() => project.run(["npm", "install", "--prefer-offline", "glpk.js"]));
    checkCommandOnGlpk(project);
    checkBackend(call, "glpk");
  });
});
