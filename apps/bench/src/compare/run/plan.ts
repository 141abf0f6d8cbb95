import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { InputError } from "@slowvary/problem";
import type { Backend } from "../../check/options.js";
import type { Case, Experiment, Size } from "../experiments/experiment.js";
import { loadMethod, METHODS } from "../methods/index.js";
import type { MethodOptions } from "../methods/method.js";
import { isModule } from "../modules.js";
import type { Request } from "./tasks.js";

/** What the user asked for. */
export interface Choices {
  readonly size: Size;
  readonly methods?: readonly string[];
  readonly backends?: readonly Backend[];
  readonly seeds?: number;
  readonly firstSeed: number;
  readonly timeout?: number;
  readonly options: Partial<MethodOptions>;
}

/** `allowance` is the seconds beyond the time limit, which covers neither tuning nor start-up. */
const DEFAULTS = {
  quick: { seeds: 1, timeLimit: 2, allowance: 300 },
  paper: { seeds: 10, timeLimit: 900, allowance: 2700 },
};
/** The most seconds that a timer can wait. */
export const LONGEST_WAIT = 2_000_000;

/** A method on a backend. */
export interface Contender {
  readonly name: string;
  readonly method: string;
  readonly backend?: Backend;
  /** The text of a user's module. */
  readonly code?: string;
}

export interface Planned extends Request {
  /** A hash of all that decides the trial's result. */
  readonly key: string;
  readonly case: Case;
  readonly contender: Contender;
}

export interface Plan {
  readonly experiment: Experiment;
  readonly size: Size;
  readonly cases: readonly Case[];
  readonly contenders: readonly Contender[];
  readonly seeds: readonly number[];
  /** Those that a case does not replace. */
  readonly options: Omit<MethodOptions, "seed" | "split">;
  readonly timeout: number;
  /** Seed after seed, so that a run that is cut short covers every case. */
  readonly trials: readonly Planned[];
}

export async function planOf(experiment: Experiment, choices: Choices): Promise<Plan> {
  const { size, firstSeed } = choices;
  const defaults = DEFAULTS[size];
  const contenders = await contendersOf(experiment, choices);
  const cases = await experiment.cases(size);
  const taken = Object.keys(choices.options).find((name) =>
    cases.some((one) => name in one.options),
  );
  if (taken) throw new InputError(`This experiment sets ${taken} itself, so leave out --${taken}.`);

  const count = choices.seeds ?? experiment.seeds?.[size] ?? defaults.seeds;
  const seeds = Array.from({ length: count }, (_, k) => firstSeed + k);
  const common = {
    ...{ timeLimit: defaults.timeLimit, threads: 1, folds: 4, prefer: "best" as const },
    ...choices.options,
  };
  const trials = seeds.flatMap((seed) =>
    cases.flatMap((one) =>
      contenders.map((contender) => {
        const { method, backend, code } = contender;
        const options = { split: "forward" as const, ...common, ...one.options, seed, backend };
        const key = hashOf([one.labels, one.data, method, code, Object.entries(options).sort()]);
        return { key, case: one, contender, method, options };
      }),
    ),
  );
  const timeout = choices.timeout ?? Math.min(LONGEST_WAIT, common.timeLimit + defaults.allowance);
  return { experiment, size, cases, contenders, seeds, options: common, timeout, trials };
}

function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 20);
}

async function contendersOf(experiment: Experiment, choices: Choices): Promise<Contender[]> {
  const { methods: own = [...METHODS.keys()], ownMethodsOnly } = experiment;
  const methods = new Set(choices.methods ?? own);
  if (ownMethodsOnly && [...methods].some((method) => !own.includes(method)))
    throw new InputError(
      `This experiment is about ${own.join(", ")} alone, so leave out --methods.`,
    );
  const backends = [...new Set<Backend>(choices.backends ?? experiment.backends ?? ["highs"])];
  const contenders: Contender[] = [];
  for (const method of methods) {
    const { usesBackend } = await loadMethod(method);
    const code = isModule(method) ? readFileSync(method, "utf8") : undefined;
    for (const backend of usesBackend ? backends : [undefined]) {
      const name = backend && backends.length > 1 ? `${method} on ${backend}` : method;
      contenders.push({ name, method, backend, code });
    }
  }
  return contenders;
}
