import { appendFileSync, existsSync, readFileSync } from "node:fs";
import type { Labels } from "../experiments/experiment.js";
import type { Fitted, MethodOptions } from "../methods/method.js";
import type { Metrics } from "../metrics.js";
import type { Environment } from "./environment.js";

/** One method on one seed of one case. */
export interface Trial {
  readonly key: string;
  readonly case: Labels;
  readonly method: string;
  readonly options: MethodOptions;
  readonly ending: "done" | "failed" | "timed-out";
  /** The method's own, or else the ending. */
  readonly status: string;
  /** Why there is no result. */
  readonly message?: string;
  readonly metrics: Metrics;
  readonly chosen?: Fitted["chosen"];
  readonly timeout: number;
  readonly environment: Environment;
  /** The machine's load average over the minute before it ended. Alone, a trial gives about 1. */
  readonly load: number;
  /** When it ended, in ISO 8601. */
  readonly ended: string;
}

function parse(line: string): Trial | undefined {
  try {
    const trial = JSON.parse(line) as Trial | null;
    const whole = trial?.key && trial.ending && trial.metrics && trial.environment?.versions;
    return whole ? trial : undefined;
  } catch {
    return undefined;
  }
}

/** A file with a line of JSON for each trial. It only ever grows, and a key's last line counts. */
export class Journal {
  readonly trials = new Map<string, Trial>();
  /** How many lines could not be read, such as one that a crash cut short. */
  readonly damaged: number;

  constructor(readonly path: string) {
    const text = existsSync(path) ? readFileSync(path, "utf8") : "";
    const lines = text.split("\n").filter((line) => line.trim() !== "");
    const trials = lines.map(parse).filter((trial) => trial !== undefined);
    for (const trial of trials) this.trials.set(trial.key, trial);
    this.damaged = lines.length - trials.length;
    // Ends a torn line, which would spoil the next; and shows early whether the file can be written.
    appendFileSync(path, text === "" || text.endsWith("\n") ? "" : "\n");
  }

  add(trial: Trial): void {
    appendFileSync(this.path, `${JSON.stringify(trial)}\n`, { flush: true });
    this.trials.set(trial.key, trial);
  }
}
