import type { Family } from "@slowvary/families";
import { createWarning, type Warning } from "@slowvary/problem";
import { withSpread } from "@slowvary/shapes";
import { noFeatures, type HeldTable } from "@slowvary/statistics";
import { mergeFold, workingFolds, type Fold } from "@slowvary/tuning";
import type { Scaling } from "../methods/method.js";
import type { Reading } from "../prepare/reading.js";
import type { FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import { chooseForm, type SketchFolds } from "./choose.js";
import { FormFolds } from "./folds.js";
import type { Form } from "./form.js";
import { Former } from "./former.js";

/** Gives a held table its features, in the form that was asked for or that predicts best. */
export async function giveForm(
  { dataset: frame, inputs, split }: Reading,
  held: HeldTable,
  family: Family | undefined,
  scaling: Scaling,
  settings: FitSettings,
): Promise<Reading> {
  const elapsed = stopwatch();
  const { rows, outcomes } = held;
  if (rows.columns.length === 0)
    throw noFeatures(held.warnings({ calendar: false, filled: false }));
  const pooled = settings.method.reshape !== undefined;
  const former = new Former(held, frame, { pooled, family });
  const folds = new FormFolds(former, frame);
  const { form, forms } = await chooseForm(
    former,
    settings,
    sketchFolds(folds, family, scaling, pooled),
  );

  folds.checkRoom(form, 0);
  const { inputs: columns, features, shapes } = former.features(form);
  const triedCalendar = forms?.some(({ calendar }) => calendar) ?? false;
  const warnings = [
    ...frame.warnings,
    ...held.warnings({ calendar: form.calendar || triedCalendar, filled: !shapes }),
    ...idleCalendar(form, settings),
  ];
  return {
    dataset: { ...(await former.dataset(form)), warnings },
    inputs: { ...inputs, columns },
    sample: { rows, features, featuresIn: (fold) => former.features(form, fold).features },
    split: split && {
      words: split.words,
      folds: (scaling) =>
        former.folds.map((fold) => ({ ...folds.gaussian(form, fold, scaling), fold })),
    },
    family: family && {
      scaled: folds.whole(family, form, scaling),
      outcomes,
      folds: () =>
        former.folds.map((fold) => ({ ...folds.ofFamily(family, form, fold, scaling), fold })),
    },
    learned: {
      form,
      forms,
      shapes: shapes?.map((shape, d) => withSpread(shape, rows.columns[features[d].column])),
      seconds: elapsed(),
    },
  };
}

/** Forms are compared on standardised features, and a deviance by its working problems. */
function sketchFolds(
  folds: FormFolds,
  family: Family | undefined,
  { intercept }: Scaling,
  pooled: boolean,
): SketchFolds {
  const scaling = { scale: "global", intercept } as const;
  return async (form, numbers, proceed) => {
    const made: Fold[] = [];
    if (family) {
      const own = numbers.map((fold) => folds.ofFamily(family, form, fold, scaling));
      const hasColumns = form.shapes !== "none";
      return (await workingFolds(own, proceed)).map((fold) => ({ ...fold, hasColumns }));
    }
    for (const number of numbers) {
      if (!(await proceed())) return null;
      const fold = folds.gaussian(form, number, scaling);
      made.push(pooled ? mergeFold(fold) : fold);
    }
    return made;
  };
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
