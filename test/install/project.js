import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { inject } from "vitest";
import { tarballOf } from "../../scripts/tarballs.js";
import { optional, published } from "../../scripts/workspace.js";

export const scratch = inject("scratch");
export const tarball = (name) => tarballOf(join(scratch, "tarballs"), name);

/** What `npm install tarballs/*.tgz` names. */
export const usualTarballs = [...published.keys()]
  .filter((name) => !optional.includes(name))
  .map(tarball);

const ADDED = /^(npm_|pnpm_|PNPM_|VITEST|NODE_(PATH|ENV|OPTIONS)$|INIT_CWD$)/;
const NETWORK = /^npm_config_(registry|cache|cafile|userconfig|.*proxy)$/;

/** A user's shell: npm, pnpm and vitest have each added settings and paths into the checkout. */
export const shell = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !ADDED.test(name) || NETWORK.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

/** Runs a program as a user would. A failure throws, with the exit status as `code`. */
export async function run(cwd, [program, ...words], variables = {}) {
  const options = { cwd, env: { ...shell, ...variables }, maxBuffer: 2 ** 26 };
  try {
    return (await promisify(execFile)(program, words, options)).stdout;
  } catch (error) {
    error.message += error.stdout ?? "";
    throw error;
  }
}

/** A user's folder, outside the checkout. */
export class Project {
  constructor(name) {
    this.dir = join(scratch, name);
  }

  /** Installs into the empty folder, and then adds the user's code. */
  async install(...packages) {
    mkdirSync(this.dir);
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
    await this.run(["npm", "install", "--prefer-offline", ...packages]);
    cpSync(join(import.meta.dirname, "user"), this.dir, { recursive: true });
  }

  run(words, variables) {
    return run(this.dir, words, variables);
  }

  read(file) {
    return readFileSync(join(this.dir, file), "utf8");
  }

  write(file, text) {
    writeFileSync(join(this.dir, file), text);
  }

  /** Every installed package's licence, by name. */
  async licences() {
    const packages = JSON.parse(await this.run(["npm", "query", ":root *"]));
    return Object.fromEntries(packages.map(({ name, license }) => [name, license]));
  }

  /** Calls a function of one of the user's files in a new Node process. */
  async call(file, name, ...inputs) {
    const code = `
      import { seen } from "./watch.js";
      const result = await (await import("./${file}")).${name}(...${JSON.stringify(inputs)});
      console.log(JSON.stringify({ result, seen }));`;
    return JSON.parse(await this.run(["node", "--input-type=module", "--eval", code]));
  }

  /** Runs `npx slowvary`, and tells what it printed and which workers and kernels it used. */
  async command(...words) {
    this.write("seen.json", "null");
    const stdout = await this.run(["npx", "--no", "--", "slowvary", ...words], {
      NODE_OPTIONS: "--import=./watch.js",
      WATCH_FILE: "seen.json",
    });
    return { stdout, seen: JSON.parse(this.read("seen.json")) };
  }
}
