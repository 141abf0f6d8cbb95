import { withSpread } from "@slowvary/shapes";
import {
  checkSize,
  checkTuningSize,
  createWarning,
  heldRows,
  type Warning,
} from "@slowvary/problem";
import { NO_FOLD, noFeatures, type HeldTable } from "@slowvary/statistics";
import { createFold, type Fold } from "@slowvary/tuning";
import type { Scaling } from "../methods/method.js";
import type { Reading } from "../prepare/reading.js";
import type { FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import { chooseForm } from "./choose.js";
import type { Form } from "./form.js";
import { Former } from "./former.js";
import { inOwnUnits, meanTarget, someRows } from "./logarithm.js";

/** Gives a held table its features, in the form that was asked for or that predicts best. */
export async function giveForm(
  reading: Reading,
  held: HeldTable,
  scaling: Scaling,
  settings: FitSettings,
): Promise<Reading> {
  const elapsed = stopwatch();
  const { rows } = held;
  const former = new Former(held, reading.dataset, settings.method.reshape !== undefined);
  const centre = meanTarget(someRows(rows, (r) => rows.fold[r] !== NO_FOLD, false));
  function foldOf(form: Form, number: number, { scale, intercept }: Scaling): Fold {
    checkRoom(former, form, reading);
    const fold = createFold(former.split(form, number), scale, intercept);
    const counted = { ...fold, hasColumns: form.shapes !== "none" };
    if (form.transform === "none") return counted;
    return inOwnUnits(counted, rows, number, former.features(form, number).features, centre);
  }

  if (rows.columns.length === 0)
    throw noFeatures(held.warnings({ calendar: false, filled: false }));
  const { form, forms } = await chooseForm(former, settings, (form, fold) =>
    foldOf(form, fold, { ...scaling, scale: "global" }),
  );
  checkRoom(former, form, reading);
  const dataset = former.dataset(form);
  const { inputs, features, shapes } = former.features(form);
  const warnings = [
    ...dataset.warnings,
    ...held.warnings({ calendar: form.calendar, filled: !shapes }),
    ...idleCalendar(form, settings),
  ];
  return {
    dataset: { ...dataset, warnings },
    inputs: { ...reading.inputs, columns: inputs },
    sample: { rows, features, featuresIn: (fold) => former.features(form, fold).features },
    split: reading.split && {
      words: reading.split.words,
      folds: (scaling) => former.folds.map((fold) => ({ ...foldOf(form, fold, scaling), fold })),
    },
    learned: {
      form,
      forms,
      shapes: shapes?.map((shape, d) => withSpread(shape, rows.columns[features[d].column])),
      seconds: elapsed(),
    },
  };
}

function checkRoom(former: Former, form: Form, { dataset: { counts } }: Reading): void {
  const D = former.naming(form).features.length;
  const held = counts.reduce((sum, count) => sum + heldRows(count, D + 1), 0);
  checkSize(counts.length, D, D + 1, held);
  checkTuningSize(counts.length, D + 1, held, former.folds.length);
}

function idleCalendar(form: Form, { calendar }: FitSettings): Warning[] {
  if (!calendar || form.calendar) return [];
  return [
    createWarning("No column holds dates that vary, so --calendar adds nothing.", {
      code: "ignored-option",
      option: "calendar",
    }),
  ];
}
