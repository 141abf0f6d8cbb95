import { beforeAll, describe, expect, test } from "vitest";
import { optional, STABLE } from "../../scripts/workspace.js";
import { checkBackend, checkLibrary, checkTypes, compile } from "./checks.js";
import { Project, tarball, usualTarballs } from "./project.js";
import { inVite, TOOLS } from "./vite.js";

describe("the tarballs in a web project", () => {
  const project = new Project("web");
  beforeAll(() => project.install(...usualTarballs, ...TOOLS));

  inVite(project, checkLibrary);
  checkTypes(project);
});

describe("the tarballs with master-glpk in a web project", () => {
  const project = new Project("web-glpk");
  beforeAll(() => project.install(...usualTarballs, ...optional.map(tarball), ...TOOLS));

  inVite(project, (call) => checkBackend(call, "glpk"));

  test("the types of every stable entry hold under nodenext", async () => {
    const lines = STABLE.map((specifier, i) => `export * as entry${i} from "${specifier}";`);
    project.write("entries.ts", lines.join("\n"));
    expect(await compile(project, "entries.ts")).toBe("");
  });
});
