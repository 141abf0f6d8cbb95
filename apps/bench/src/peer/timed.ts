import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Usage } from "./outcome.js";

const TIMEOUT_SECONDS = 300;
const POLL_MS = 10;

/** Linux's high-water mark, which unlike getrusage's does not start at the parent's size. */
function peakBytes(pid: number | undefined): number | undefined {
  try {
    const mark = /VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
    return mark ? 1024 * Number(mark[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a program from start-up to exit. */
export function runTimed(
  program: string,
  args: readonly string[],
  timeout: number = TIMEOUT_SECONDS,
): Promise<{ usage: Usage; stdout: string } | { failure: string }> {
  const limits = {
    timeout: 1000 * timeout,
    killSignal: "SIGKILL",
    maxBuffer: 1e9,
  } as const;
  return new Promise((resolve) => {
    const start = performance.now();
    let bytes: number | null = null;
    const child = execFile(program, args, limits, (error, stdout, stderr) => {
      const seconds = (performance.now() - start) / 1000;
      clearInterval(poll);
      if (!error) return resolve({ usage: { seconds, bytes }, stdout });
      const reason = stderr.trim().replace(/\s+/g, " ").slice(-300) || (error.signal ?? error.code);
      resolve({ failure: error.killed ? `no model in ${timeout} s` : `failed: ${reason}` });
    });
    const poll = setInterval(() => (bytes = peakBytes(child.pid) ?? bytes), POLL_MS);
  });
}
