// Every root script goes through here, so that each works on a fresh clone with npm alone.
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pnpm, root } from "./pnpm.js";

const [task, ...args] = process.argv.slice(2);

function install(lockfile = "--frozen-lockfile") {
  pnpm(["install", lockfile, "--config.confirm-modules-purge=false"], { quiet: true });
}

/** Installs, then runs a turbo task. Silent on success: standard output belongs to the product. */
function prepare(turboTask) {
  console.error("Installing and building (cached after the first time)…");
  install();
  pnpm(["exec", "turbo", "run", turboTask, "--output-logs=errors-only"], { quiet: true });
}

function script(name, words = []) {
  pnpm(["exec", "node", `scripts/${name}.js`, ...words]);
}

/** Runs a built program in this process, so that Ctrl-C and the terminal reach it directly. */
async function launch(program, words) {
  // npm moves to the root; the user's paths are relative to where they typed the command.
  process.chdir(process.env.INIT_CWD ?? process.cwd());
  process.argv = [process.argv[0], join(root, program), ...words];
  await import(pathToFileURL(join(root, program)).href);
}

function example() {
  console.log(
    "What sets a diamond's price, and how does that change from the worst clarity grade to the best?\n",
  );
  return [
    ["fit", fileURLToPath(import.meta.resolve("@observablehq/sample-datasets/diamonds.csv"))],
    ["--target", "price", "--by", "clarity", "--auto"],
    // The stone's measurements repeat its weight, and their curves would cancel each other.
    ["--drop", "x,y,z"],
    ["--graph", join(root, "examples", "clarity-edges.csv")],
  ].flat();
}

/** Imports of types count too. Between packages, the layers in eslint.config.js do this job. */
function forbidImportCircles() {
  const quiet = ["--no-tree", "--no-warning", "--no-progress"];
  const sources = ["packages/*/src/**/*.ts", "apps/*/src/**/*.ts"];
  pnpm(["exec", "dpdm", ...sources, "--include", "src", "--exit-code", "circular:1", ...quiet]);
}

const tasks = {
  start() {
    prepare("bundle");
    return launch("apps/cli/bin/slowvary.js", args.length > 0 ? args : example());
  },
  bench() {
    prepare("bundle");
    return launch("apps/bench/dist/main.js", ["speed", ...args]);
  },
  "bench:table"() {
    prepare("bundle");
    return launch("apps/bench/dist/main.js", ["table", ...args]);
  },
  compare() {
    prepare("bundle");
    return launch("apps/bench/dist/main.js", ["compare", ...args]);
  },
  demo() {
    prepare("bundle");
    return launch("apps/demo/scripts/start.js", args);
  },
  "test:browser"() {
    prepare("bundle");
    pnpm(["--filter", "@slowvary/demo", "run", "test:browser", ...args]);
  },
  "test:install"() {
    prepare("declarations");
    pnpm(["exec", "vitest", "run", "--config", "test/install/vitest.config.js", ...args]);
  },
  "test:trino"() {
    prepare("bundle");
    return launch("scripts/trino.js", args);
  },
  check() {
    prepare("bundle");
    return launch("apps/bench/dist/main.js", ["check", ...args]);
  },
  build() {
    prepare("declarations");
  },
  test() {
    prepare("bundle");
    pnpm(["exec", "vitest", "run", ...args]);
  },
  lint() {
    prepare("generate");
    pnpm(["exec", "eslint", "."]);
    forbidImportCircles();
    pnpm(["exec", "prettier", "--check", "."]);
    script("sync-root", ["--check"]);
  },
  typecheck() {
    prepare("generate");
    pnpm(["exec", "tsc"]);
  },
  format() {
    prepare("generate");
    pnpm(["exec", "prettier", "--write", "--log-level=warn", "."]);
  },
  changeset() {
    prepare("generate");
    pnpm(["exec", "changeset", ...args]);
    if (args[0] === "version") tasks.sync();
  },
  surface() {
    prepare("declarations");
    script("surface", args);
  },
  sync() {
    install("--no-frozen-lockfile");
    script("sync-root");
    install("--no-frozen-lockfile");
  },
  async tarballs() {
    prepare("declarations");
    const { packAll } = await import("./tarballs.js");
    const folder = resolve(process.env.INIT_CWD ?? ".", args[0] ?? join(root, "tarballs"));
    packAll(folder);
    console.log(`In your project, run: npm install "${folder}"/*.tgz`);
  },
  /** npm runs this when it installs from a git URL. pnpm runs it after each of our own installs. */
  prepare() {
    if (process.env.npm_config_user_agent?.startsWith("pnpm/")) return;
    // The user's `npm install --global` is not meant for the build's tools.
    Object.assign(process.env, { CI: "true", npm_config_global: "false" });
    prepare("generate");
    script("bundle-root");
  },
};

await tasks[task]();
