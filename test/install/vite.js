import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { root } from "../../scripts/pnpm.js";
import { shell } from "./project.js";

const versions = (dir) => JSON.parse(readFileSync(join(root, dir, "package.json"))).devDependencies;

/** A web developer's tools, in the versions that the workspace uses. */
export const TOOLS = [
  `vite@${versions("apps/demo").vite}`,
  ...["typescript", "@types/node"].map((name) => `${name}@${versions(".")[name]}`),
];

const VITE = "node_modules/vite/bin/vite.js";

/** Starts one of Vite's servers on loopback. */
async function serve(project, command) {
  const words = [VITE, command, "--host", "127.0.0.1"];
  const server = spawn("node", words, { cwd: project.dir, env: shell });
  const closed = once(server, "close");
  let output = "";
  const url = await new Promise((resolve, reject) => {
    const hear = (text) => {
      output += stripVTControlCharacters(String(text));
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(output) ?? [];
      if (url) resolve(url);
    };
    server.stdout.on("data", hear);
    server.stderr.on("data", hear);
    closed.then(() => reject(new Error(`vite ${command} ended:\n${output}`)), reject);
  });
  return { url, stop: () => (server.kill(), closed) };
}

/** Runs `checks` on the project's page in Chromium: built, and under the dev server. */
export function inVite(project, checks) {
  describe.each([
    ["built by Vite", "preview"],
    ["under Vite's dev server", "dev"],
  ])("a page %s, with no configuration", (_, command) => {
    let server, browser;
    beforeAll(async () => {
      if (command === "preview") await project.run(["node", VITE, "build"]);
      server = await serve(project, command);
      browser = await launchChromium();
    });
    afterAll(() => Promise.all([browser?.close(), server?.stop()]));

    checks(async (name, ...inputs) => {
      const page = await browser.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
      try {
        await page.goto(server.url, { timeout: 120_000 });
        return await page.evaluate(
          async ([name, inputs]) => {
            const { job, seen } = globalThis;
            return { result: await job[name](...inputs), seen };
          },
          [name, inputs],
        );
      } finally {
        await page.close();
        expect(errors).toEqual([]);
      }
    });
  });
}
