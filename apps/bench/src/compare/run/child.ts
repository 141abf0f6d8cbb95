import { fork } from "node:child_process";
import type { Outcome, Reply, Request } from "./tasks.js";

export type Ending =
  | { readonly kind: "done"; readonly outcome: Outcome }
  | { readonly kind: "failed" | "timed-out"; readonly message: string }
  | { readonly kind: "interrupted" };

/** How much of a process's standard error is kept to explain a crash. */
const KEPT_CHARACTERS = 8000;

/** Runs one trial in a new process, which has ended by the time this resolves. `job` is serialised. */
export function runInChild(
  job: Uint8Array,
  request: Request,
  { timeout, signal }: { readonly timeout: number; readonly signal: AbortSignal },
): Promise<Ending> {
  const child = fork(new URL("compare-process.js", import.meta.url), [JSON.stringify(request)], {
    stdio: ["pipe", "ignore", "pipe", "ipc"],
    serialization: "advanced",
    execArgv: [],
  });
  let ending: Ending | undefined;
  const end = (first: Ending): void => {
    ending ??= first;
    child.kill("SIGKILL");
  };
  const interrupt = (): void => end({ kind: "interrupted" });
  const timer = setTimeout(
    () => end({ kind: "timed-out", message: `It had not ended after ${timeout} s.` }),
    1000 * timeout,
  );
  signal.addEventListener("abort", interrupt);

  let errors = "";
  child.stderr!.setEncoding("utf8").on("data", (text: string) => {
    errors = (errors + text).slice(-KEPT_CHARACTERS);
  });
  child.on("message", (reply: Reply) =>
    end("error" in reply ? { kind: "failed", message: reply.error } : { kind: "done", ...reply }),
  );
  // A process that dies before reading its job is reported by how it died.
  child.stdin!.on("error", () => undefined).end(job);

  return new Promise<Ending>((resolve) => {
    child.on("error", ({ message }) => resolve({ kind: "failed", message }));
    // A program that a method started may keep the pipe open, and would hold up "close".
    child.on("exit", () => setTimeout(() => child.stderr!.destroy(), 200).unref());
    child.on("close", (code, killer) => resolve(ending ?? unasked(code, killer, errors)));
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener("abort", interrupt);
  });
}

function unasked(code: number | null, killer: NodeJS.Signals | null, errors: string): Ending {
  // A terminal's signals reach the child too, and perhaps first. They are no fault of the method.
  if (killer === "SIGINT" || killer === "SIGHUP") return { kind: "interrupted" };
  const lines = errors.trim().split("\n");
  const cause = lines.find((line) => /^(\w*Error\b|FATAL ERROR)/.test(line)) ?? lines.at(-1);
  const how = killer ? `was ended by ${killer}` : `exited with status ${code}`;
  return { kind: "failed", message: `Its process ${how}. ${cause}`.trim() };
}
