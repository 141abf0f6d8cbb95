// Finds conda-forge's Trino server, or installs it outside the repository.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import which from "which";

function installationAt(prefix) {
  return { java: join(prefix, "bin", "java"), server: join(prefix, "opt", "trino-server") };
}

function install(prefix) {
  const micromamba = which.sync("micromamba", { nothrow: true });
  if (!micromamba) {
    throw new Error(
      "micromamba is not on PATH, and is needed to install Trino. Install it, or set " +
        "TRINO_PREFIX to a conda environment that holds conda-forge's trino-server.",
    );
  }
  console.error(`Installing Trino into ${prefix} (1.4 GB, only the first time)…`);
  rmSync(prefix, { recursive: true, force: true });
  const channel = ["--override-channels", "--channel", "conda-forge"];
  const words = ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, "trino-server"];
  const { status } = spawnSync(micromamba, words, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error("micromamba could not install trino-server.");
}

/** The paths of Java and the server: in the environment TRINO_PREFIX, or else in the user's cache. */
export function findTrino({ TRINO_PREFIX, XDG_CACHE_HOME } = process.env) {
  if (TRINO_PREFIX) {
    const found = installationAt(resolve(TRINO_PREFIX));
    if (Object.values(found).every((path) => existsSync(path))) return found;
    throw new Error(`TRINO_PREFIX is "${TRINO_PREFIX}", which does not hold trino-server.`);
  }
  const prefix = join(XDG_CACHE_HOME || join(homedir(), ".cache"), "slowvary", "trino");
  // Written last, so that an interrupted install is done again.
  const complete = join(prefix, "complete");
  if (!existsSync(complete)) {
    install(prefix);
    writeFileSync(complete, "");
  }
  return installationAt(prefix);
}
