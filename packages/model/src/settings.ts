import {
  FAMILY_CHOICES,
  SHAPES,
  TRANSFORMS,
  type BackendName,
  type MethodName,
} from "@slowvary/options";
import { INTERCEPTS, SCALES, type Chosen, type Intercept, type Scale } from "@slowvary/problem";
import { SAVED_NUMBERS } from "@slowvary/statistics";
import * as v from "valibot";

/** The options of a fit, as used. */
export interface Settings extends Chosen {
  /** The ridge weight with which the support was re-estimated, or null. */
  readonly refit: number | null;
  readonly scale: Scale;
  readonly intercept: Intercept;
  /** Its kind, or "edges" for one that was listed. */
  readonly graph: string;
  /** The features used at every vertex. */
  readonly include: readonly string[];
  /** Whether held-out error was to decide on the next three. */
  readonly auto?: boolean;
  /** Older models lack these three, and have none of them. */
  readonly shapes?: (typeof SHAPES)[number];
  readonly calendar?: boolean;
  readonly transform?: (typeof TRANSFORMS)[number];
  /** Older models lack it, and are "gaussian". */
  readonly family?: (typeof FAMILY_CHOICES)[number];
  /** A model from a later release may name another. */
  readonly method: MethodName | (string & {});
  /** A backend of your own has the name that you gave it. */
  readonly backend: BackendName | (string & {});
  /** Null for none. */
  readonly timeLimit: number | null;
  readonly gap: number;
  readonly mu: number;
  /** For sum-of-norms alone. */
  readonly maxIterations?: number;
  readonly seed: number;
  readonly threads: number;
}

const { number, count } = SAVED_NUMBERS;
const optionalNumber = v.nullable(number);
const budget = v.nullable(v.pipe(number, v.minValue(0)));

export const chosenEntries = {
  local: budget,
  global: budget,
  changes: budget,
  ridge: optionalNumber,
  smooth: number,
  interceptSmooth: v.optional(number),
  lasso: v.optional(number),
};

export const settingsSchema: v.GenericSchema<unknown, Settings> = v.looseObject({
  ...chosenEntries,
  refit: optionalNumber,
  scale: v.picklist(SCALES),
  intercept: v.picklist(INTERCEPTS),
  graph: v.string(),
  include: v.array(v.string()),
  family: v.optional(v.picklist(FAMILY_CHOICES)),
  auto: v.optional(v.boolean()),
  shapes: v.optional(v.picklist(SHAPES)),
  calendar: v.optional(v.boolean()),
  transform: v.optional(v.picklist(TRANSFORMS)),
  ...{ method: v.string(), backend: v.string(), timeLimit: optionalNumber, gap: number },
  ...{ mu: number, maxIterations: v.optional(count), seed: number, threads: count },
});

/** Programs that read version 1 take a prediction to be linear in the columns, so only such a model has it. */
export function versionOf(settings: Settings): 1 | 2 {
  const { auto, shapes = "none", calendar, transform = "none", family = "gaussian" } = settings;
  const isLinear = shapes === "none" && transform === "none" && family === "gaussian";
  return auto || calendar || !isLinear ? 2 : 1;
}
