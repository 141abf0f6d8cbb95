import { loadavg } from "node:os";
import { setImmediate } from "node:timers/promises";
import { serialize } from "node:v8";
import { printable } from "@slowvary/problem";
import type { Instance } from "../experiments/experiment.js";
import { messageOf } from "../modules.js";
import { describeLabels } from "../output/words.js";
import { runInChild } from "./child.js";
import type { Environment } from "./environment.js";
import type { Journal, Trial } from "./journal.js";
import type { Plan, Planned } from "./plan.js";

export interface RunOptions {
  readonly timeout: number;
  readonly environment: Environment;
  readonly signal: AbortSignal;
}

type Result = Pick<Trial, "ending" | "status" | "message" | "metrics" | "chosen">;

/** The trials that have no saved result, or one that is not to be kept. */
export function pendingOf(plan: Plan, journal: Journal, redo?: "failed" | "all"): Planned[] {
  return plan.trials.filter(({ key }) => {
    const saved = journal.trials.get(key);
    if (!saved || redo === "all") return true;
    if (saved.ending === "timed-out" && saved.timeout < plan.timeout) return true;
    return saved.ending !== "done" && redo === "failed";
  });
}

/** Runs them one at a time, so that none slows another. False if it was interrupted. */
export async function runTrials(
  pending: readonly Planned[],
  journal: Journal,
  options: RunOptions,
): Promise<boolean> {
  const instanceFor = keepingLast();
  const start = performance.now();
  const elapsed = (since: number): number => (performance.now() - since) / 1000;
  for (const [k, planned] of pending.entries()) {
    const { key, method, contender, case: one } = planned;
    const what = `${describeLabels(one.labels)}, seed ${planned.options.seed}, ${contender.name}`;
    process.stderr.write(`[${k + 1}/${pending.length}] ${printable(what)}: `);
    const began = performance.now();
    const result = await attempt(planned, instanceFor, options);
    if (!result) {
      console.error("interrupted");
      return false;
    }
    const { timeout, environment } = options;
    const about = { key, case: one.labels, method, options: planned.options };
    const conditions = { timeout, environment, load: loadavg()[0] };
    journal.add({ ...about, ...result, ...conditions, ended: new Date().toISOString() });
    const minutes = Math.round((elapsed(start) * (pending.length / (k + 1) - 1)) / 60);
    const left = minutes > 0 ? `; about ${minutes} min to go` : "";
    console.error(`${printable(result.status)}, ${elapsed(began).toFixed(1)} s${left}`);
  }
  return true;
}

type Drawn = { readonly instance: Instance; readonly job: Uint8Array };

/** Draws a case's data once for all the methods of a seed. */
function keepingLast(): (planned: Planned) => Drawn {
  let last: (Drawn & { readonly planned: Planned }) | undefined;
  return (planned) => {
    const { seed } = planned.options;
    if (last?.planned.case === planned.case && last.planned.options.seed === seed) return last;
    last = undefined;
    const instance = planned.case.draw(seed);
    return (last = { planned, instance, job: serialize(instance.job) });
  };
}

/** Undefined if it was interrupted. Whatever else goes wrong is the trial's result. */
async function attempt(
  planned: Planned,
  instanceFor: (planned: Planned) => Drawn,
  limits: RunOptions,
): Promise<Result | undefined> {
  const without = (ending: Trial["ending"], message: string): Result => ({
    ...{ ending, status: ending, message },
    metrics: {},
  });
  try {
    const { instance, job } = instanceFor(planned);
    // A signal that came while the data was drawn is heard only on the event loop's next turn.
    await setImmediate();
    if (limits.signal.aborted) return undefined;
    const { method, options } = planned;
    const ending = await runInChild(job, { method, options }, limits);
    if (ending.kind === "interrupted") return undefined;
    if (ending.kind !== "done") return without(ending.kind, ending.message);
    const { fitted, metrics } = ending.outcome;
    const all = Object.entries({ ...metrics, ...instance.score?.(ending.outcome) });
    return {
      ending: "done",
      status: String(fitted?.status ?? "done"),
      metrics: Object.fromEntries(all.filter(([, value]) => Number.isFinite(value))),
      chosen: fitted?.chosen && (JSON.parse(JSON.stringify(fitted.chosen)) as Trial["chosen"]),
    };
  } catch (error) {
    return without("failed", messageOf(error));
  }
}
