import { scaleSample, type Family, type Sample, type ScaledRows } from "@slowvary/families";
import { checkSize, checkTuningSize, heldRows, type Dataset } from "@slowvary/problem";
import { NO_FOLD, someRows, type HeldRows } from "@slowvary/statistics";
import { createFamilyFold, createFold, type FamilyFold, type Fold } from "@slowvary/tuning";
import { checkRowRoom, samplesOf } from "../families/samples.js";
import type { Scaling } from "../methods/method.js";
import type { Form } from "./form.js";
import type { Former } from "./former.js";
import { meanTarget } from "./logarithm.js";
import { inOwnUnits } from "./own-units.js";

/** Scales a form's rows: a fold's for either kind of loss, and all of them for a deviance. */
export class FormFolds {
  private centre: number | undefined;

  constructor(
    private readonly former: Former,
    private readonly frame: Dataset,
  ) {}

  /** Refuses a form whose statistics, or rows, would not fit. */
  checkRoom(form: Form, folds: number): void {
    const { counts } = this.frame;
    const D = this.former.naming(form).features.length;
    const held = counts.reduce((sum, count) => sum + heldRows(count, D + 1), 0);
    checkSize(counts.length, D, D + 1, held);
    if (folds > 0) checkTuningSize(counts.length, D + 1, held, folds);
    if (this.former.family) checkRowRoom(this.former.table.rows.count, D, folds);
  }

  gaussian(form: Form, number: number, { scale, intercept }: Scaling): Fold {
    const { former } = this;
    const { rows } = former.table;
    this.checkRoom(form, former.folds.length);
    const fold = {
      ...createFold(former.split(form, number), scale, intercept),
      hasColumns: form.shapes !== "none",
    };
    if (form.transform === "none") return fold;
    this.centre ??= meanTarget(someRows(rows, (r) => rows.fold[r] !== NO_FOLD, false));
    return inOwnUnits(fold, rows, number, former.features(form, number).features, this.centre);
  }

  ofFamily(family: Family, form: Form, number: number, { scale, intercept }: Scaling): FamilyFold {
    const { rows } = this.former.table;
    this.checkRoom(form, this.former.folds.length);
    const training = someRows(rows, (r) => rows.fold[r] !== number);
    const heldOut = someRows(rows, (r) => rows.fold[r] === number);
    return createFamilyFold(
      this.sample(family, form, training, number),
      this.sample(family, form, heldOut, number).vertices,
      scale,
      intercept,
    );
  }

  whole(family: Family, form: Form, { scale, intercept }: Scaling): ScaledRows {
    return scaleSample(this.sample(family, form, this.former.table.rows), scale, intercept);
  }

  private sample(family: Family, form: Form, rows: HeldRows, fold?: number): Sample {
    const { target, graph } = this.frame;
    const vertices = samplesOf(rows, this.former.features(form, fold).features);
    return { family, target, graph, ...this.former.naming(form), vertices };
  }
}
