import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** Runs the pinned pnpm at the root, and ends this process if it fails. Needs only npm. */
export function pnpm(words, { quiet = false } = {}) {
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
