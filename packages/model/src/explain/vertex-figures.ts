import type { ModelData } from "../result.js";
import { baselineOf, baselineWords } from "./baseline.js";
import { changeUnit } from "./change.js";
import type { Effect } from "./effects.js";

/** A column of a table by vertex. Null where a feature is not used. */
export interface Figures {
  readonly name: string;
  readonly values: readonly (number | null)[];
  readonly errors?: readonly (number | null)[];
}

export interface VertexFigures {
  /** What the numbers are. */
  readonly caption: string;
  /** Whether they are the model's own coefficients. */
  readonly areCoefficients: boolean;
  readonly features: readonly Figures[];
  /** The intercept or the baseline, if there is one. */
  readonly constant: readonly Figures[];
}

/**
 * Each vertex's coefficients. With shapes, a logarithm or a link those say little by themselves, so each
 * becomes the change that the effect's words name.
 */
export function vertexFigures(model: ModelData, effects: readonly Effect[]): VertexFigures {
  const unit = changeUnit(model);
  if (unit.isPlain && !model.shapes) {
    const { intercepts: values, interceptErrors: errors, settings } = model;
    return {
      caption: "Coefficients, in the data's own units",
      areCoefficients: true,
      features: effects.map(({ name, coefficients: values, errors }) => ({ name, values, errors })),
      constant: settings.intercept === "none" ? [] : [{ name: "(intercept)", values, errors }],
    };
  }
  const baseline = baselineOf(model);
  const features = effects.map(({ name, coefficients, errors, contrast: { span } }) => {
    const shown = (coefficient: number): number => unit.figure(coefficient * span);
    return {
      name,
      values: coefficients.map((value) => (value === null ? null : shown(value))),
      // Half the way between one standard error above and one below.
      errors: errors?.map((error, t) => {
        const value = coefficients[t]!;
        return error === null ? null : Math.abs(shown(value + error) - shown(value - error)) / 2;
      }),
    };
  });
  const what = unit.ratio ? `${baselineWords(model)},` : "prediction";
  const meaning = baseline ? `. The baseline is the ${what} for an average row` : "";
  return {
    caption: `${unit.title}, for each comparison above${meaning}`,
    areCoefficients: false,
    features,
    constant: baseline ? [{ name: "(baseline)", values: baseline }] : [],
  };
}
