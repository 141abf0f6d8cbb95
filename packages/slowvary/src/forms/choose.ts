import { InputError, type FormScore } from "@slowvary/problem";
import { sketchBudgets, type Fold, type Sketch } from "@slowvary/tuning";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";
import type { FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import { PLAIN, type Form } from "./form.js";
import type { Former } from "./former.js";

/** Folds are taken until they hold out this many rows, which is enough to tell forms apart. */
const ENOUGH_ROWS = 25_000;
/** A feature for each level is tried only while they are this few. */
const MOST_PLAIN_FEATURES = 400;

/** A form that gains this much R², and this share of the error, wins however many features it has. */
const [CLEAR_GAIN, CLEAR_SHARE] = [0.008, 0.02];

/** One change to a form, and by what share of the error it must win. Below 0, it is the simpler, and may lose that much. */
interface Step {
  readonly change: Partial<Form>;
  readonly margin: number;
}

/** Some of a form's folds, by their numbers. Null once `proceed` has said to stop. */
export type SketchFolds = (
  form: Form,
  folds: readonly number[],
  proceed: () => Promise<boolean>,
) => Promise<Fold[] | null>;

const STEPS: readonly Step[] = [
  { change: { transform: "log" }, margin: 0.02 },
  { change: { shapes: "lines" }, margin: -0.002 },
  { change: { calendar: false }, margin: -0.002 },
  { change: { shapes: "none" }, margin: 0.01 },
];

/** The form as it was given. Under `auto`, what was not is changed one part at a time, while held-out error approves. */
export async function chooseForm(
  former: Former,
  settings: FitSettings,
  foldsOf: SketchFolds,
): Promise<{ form: Form; forms?: FormScore[] }> {
  let form = firstForm(former, settings);
  const steps = settings.auto ? STEPS.filter(({ change }) => isOpen(change, settings)) : [];
  if (steps.length === 0 || former.folds.length === 0) return { form };

  const elapsed = stopwatch();
  const forms: FormScore[] = [];
  async function sketch(form: Form): Promise<Sketch | null> {
    const result = await sketchForm(former, form, settings, foldsOf);
    if (!result) return null;
    forms.push({ ...form, r2: result.r2, rmse: result.rmse, features: result.features });
    const objective = Math.min(...forms.map(({ rmse }) => rmse));
    settings.onProgress?.({ stage: "tune", objective, bound: null, gap: null, seconds: elapsed() });
    return result;
  }

  let best = await sketch(form);
  for (const { change, margin } of steps) {
    const other = { ...form, ...change };
    if (!best || !isWorthTrying(former, form, other)) continue;
    const result = await sketch(other);
    if (!result) break;
    const isClearlyBetter =
      (result.r2 ?? 0) - (best.r2 ?? 0) > CLEAR_GAIN &&
      result.rmse ** 2 < (1 - CLEAR_SHARE) * best.rmse ** 2;
    if (isClearlyBetter || result.cost < best.cost - margin) [form, best] = [other, result];
  }
  return { form, forms: forms.filter(({ rmse }) => Number.isFinite(rmse)) };
}

function isOpen(change: Partial<Form>, settings: FitSettings): boolean {
  return Object.keys(change).every((name) => settings[name as keyof Form] === undefined);
}

/** The richest that the options and the table allow. */
function firstForm(
  former: Former,
  { auto, shapes, calendar, transform, intercept }: FitSettings,
): Form {
  const hasDates = former.table.rows.columns.some(({ part }) => part);
  const form: Form = {
    shapes: shapes ?? (auto && intercept !== "none" ? "curves" : PLAIN.shapes),
    calendar: hasDates && calendar !== false,
    transform: transform ?? PLAIN.transform,
  };
  // One level of a text can be included only where it is a feature.
  const plain = { ...form, shapes: PLAIN.shapes };
  return shapes === undefined && !isPossible(former, form) && isPossible(former, plain)
    ? plain
    : form;
}

function isPossible(former: Former, form: Form): boolean {
  try {
    return former.naming(form).features.length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function isWorthTrying(former: Former, form: Form, other: Form): boolean {
  if (!isPossible(former, other)) return false;
  if (other.transform !== form.transform) return !former.family && former.table.leastTarget > 0;
  if (other.shapes === form.shapes) return other.calendar !== form.calendar;
  if (form.shapes === "none") return false;
  return other.shapes === "lines" || former.naming(other).features.length <= MOST_PLAIN_FEATURES;
}

async function sketchForm(
  former: Former,
  form: Form,
  { signal, grid, prefer }: FitSettings,
  foldsOf: SketchFolds,
): Promise<Sketch | null> {
  async function proceed(): Promise<boolean> {
    if (yieldIsDue()) await yieldToEventLoop();
    return !signal?.aborted;
  }
  const each = former.table.rows.count / former.folds.length;
  const numbers = former.folds.slice(0, Math.max(2, Math.ceil(ENOUGH_ROWS / each)));
  const folds = (await proceed()) && (await foldsOf(form, numbers, proceed));
  const most = Math.min(
    ...[grid.local, grid.global].map((given) => Math.max(...(given ?? [Infinity]))),
  );
  return folds ? sketchBudgets(folds, { most, prefer, proceed }) : null;
}
