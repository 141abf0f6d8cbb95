// Every root script goes through here, so that each works on a fresh clone with npm alone.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const [task, ...args] = process.argv.slice(2);

function pnpm(words, { quiet = false } = {}) {
  const windows = process.platform === "win32";
  const all = ["--yes", "--prefer-offline", packageManager, ...words];
  const { status, error, stdout, stderr } = spawnSync(
    "npx",
    windows ? all.map((word) => `"${word}"`) : all,
    {
      cwd: root,
      shell: windows,
      stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
      env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" },
    },
  );
  if (status === 0) return;
  console.error(error?.message ?? `${stdout ?? ""}${stderr ?? ""}`);
  process.exit(status ?? 1);
}

/** Installs, then runs a turbo task. Silent on success: standard output belongs to the product. */
function prepare(turboTask) {
  console.error("Installing and building (cached after the first time)…");
  pnpm(["install", "--frozen-lockfile", "--config.confirm-modules-purge=false"], { quiet: true });
  pnpm(["exec", "turbo", "run", turboTask, "--output-logs=errors-only"], { quiet: true });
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
    ["--target", "price", "--by", "clarity", "--drop", "cut,color"],
    ["--graph", join(root, "examples", "clarity-edges.csv")],
  ].flat();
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
  compare() {
    prepare("bundle");
    return launch("apps/bench/dist/main.js", ["compare", ...args]);
  },
  demo() {
    prepare("bundle");
    pnpm(["--filter", "@slowvary/demo", "run", "start", ...args]);
  },
  "test:browser"() {
    prepare("bundle");
    pnpm(["--filter", "@slowvary/demo", "run", "test:browser", ...args]);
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
    pnpm(["exec", "prettier", "--check", "."]);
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
  },
};

await tasks[task]();
