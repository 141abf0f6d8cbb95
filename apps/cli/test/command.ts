import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

const BIN = fileURLToPath(new URL("../bin/slowvary.js", import.meta.url));

/** A new folder, and a shell in it that knows `slowvary`. */
export function workspace() {
  const cwd = mkdtempSync(join(tmpdir(), "slowvary-cli-"));
  afterAll(() => rmSync(cwd, { recursive: true }));
  return {
    cwd,
    read: (name: string) => readFileSync(join(cwd, name), "utf8"),
    save(name: string, text: string) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    },
    shell: (script: string, variables: Record<string, string> = {}) =>
      new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
        const env = { ...process.env, ...variables, NODE: process.execPath, BIN };
        const words = ["-c", `slowvary() { "$NODE" "$BIN" "$@"; }\n${script}`];
        const child = execFile("bash", words, { cwd, env }, (_, stdout, stderr) =>
          resolve({ status: child.exitCode, stdout, stderr }),
        );
      }),
  };
}

/** Four sites on a square: `sun` grows along them, and `rain` acts at the first two. */
export function siteTable(header = "site,lon,lat,w,code,sun,rain,y"): string {
  const lines = Array.from({ length: 80 }, (_, r) => {
    const [t, sun, rain] = [r % 4, Math.sin(r * r), Math.cos(7 * r)];
    const y = (2 + t) * sun + (t < 2 ? -3 * rain : 0) + (r % 3) + 0.2 * Math.sin(r ** 3);
    return [t + 1, t % 2, t >> 1, 1 + (r % 5), r % 3, r === 9 ? -99 : sun, rain, y].join();
  });
  return `${[header, ...lines].join("\n")}\n`;
}
