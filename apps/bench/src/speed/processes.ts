import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { ModelData } from "slowvary";
import type { trials } from "../trial.js";
import type { Outcome } from "./outcome.js";

type Trials = typeof trials;

function runNode(args: string[]): unknown {
  const output = execFileSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: "pipe",
  });
  return JSON.parse(output);
}

export function runTrial<Name extends keyof Trials>(
  name: Name,
  input: Parameters<Trials[Name]>[0],
): Awaited<ReturnType<Trials[Name]>> {
  const flags = name === "measureMemory" ? ["--expose-gc"] : [];
  const program = fileURLToPath(new URL("trial.js", import.meta.url));
  return runNode([...flags, program, name, JSON.stringify(input)]) as Awaited<
    ReturnType<Trials[Name]>
  >;
}

/** What the command prints as JSON. */
export function runCommand(args: (string | number)[]): unknown {
  const program = fileURLToPath(import.meta.resolve("@slowvary/cli/bin/slowvary.js"));
  return runNode([program, ...args.map(String), "--json"]);
}

/** The `fit` command, with the time of its solve alone. */
export function runFit(args: (string | number)[]): Outcome {
  const { objective, gap, seconds } = runCommand(["fit", ...args]) as ModelData;
  return { objective, gap: gap ?? 1, seconds: seconds.solve };
}

/** The numbers that a peer prints; undefined if it is not installed. */
export function runPeer(command: string, args: string[]): number[] | undefined {
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: "1",
    OMP_NUM_THREADS: "1",
    MKL_NUM_THREADS: "1",
  };
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8", env });
  return status === 0 ? stdout.trim().split(/\s+/).map(Number) : undefined;
}
