import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

export interface Environment {
  readonly hardware: string;
  readonly system: string;
  readonly versions: Readonly<Record<string, string>>;
}

const SOLVERS = {
  highs: "@slowvary/master-highs",
  "glpk.js": "@slowvary/master-glpk",
  "javascript-lp-solver": "@slowvary/master-ts",
};

/** From a manifest, whose path is relative to the workspace package. */
function versionAt(owner: string, path: string): string {
  try {
    const url = new URL(`../node_modules/${owner}/${path}`, import.meta.url);
    return (JSON.parse(readFileSync(url, "utf8")) as { version: string }).version;
  } catch {
    return "unknown";
  }
}

function commit(): string {
  const cwd = fileURLToPath(new URL(".", import.meta.url));
  const words = ["describe", "--always", "--dirty"];
  const { status, stdout } = spawnSync("git", words, { cwd, encoding: "utf8" });
  return status === 0 ? stdout.trim() : "unknown";
}

export function currentEnvironment(): Environment {
  const solvers = Object.entries(SOLVERS).map(([name, owner]) => [
    name,
    versionAt(owner, `node_modules/${name}/package.json`),
  ]);
  return {
    hardware: `${cpus().length} × ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB`,
    system: `${process.platform} ${process.arch}`,
    versions: {
      slowvary: versionAt("slowvary", "package.json"),
      commit: commit(),
      node: process.versions.node,
      ...Object.fromEntries(solvers),
    },
  };
}

export function describeEnvironment({ hardware, system, versions }: Environment): string {
  const listed = Object.entries(versions).map((pair) => pair.join(" "));
  return `${hardware}, ${system}; ${listed.join(", ")}`;
}
