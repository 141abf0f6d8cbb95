import { usedFeatures } from "@slowvary/problem";
import { widthOf, type InputColumn, type Shape } from "@slowvary/statistics";
import type { ModelData } from "../result.js";
import { curveContrast, levelContrast, slopeContrast, YES_OR_NO } from "./contrast.js";
import type { Contrast } from "./contrast.js";
import { isCapped, wideningOf } from "./family.js";

/** What a feature does. Each list is by vertex, and holds null where the feature is not used. */
export interface Effect {
  /** Among the model's features. */
  readonly index: number;
  readonly name: string;
  readonly column: InputColumn;
  readonly contrast: Contrast;
  readonly coefficients: readonly (number | null)[];
  /** Their standard errors, if the model has them: widened for overdispersion, and null at a cap. */
  readonly errors?: readonly (number | null)[];
  /** The mean coefficient, over the rows of the vertices that use it. */
  readonly typical: number;
  /** The root mean square, over all vertices, of the coefficient times the feature's deviation. */
  readonly importance: number;
}

/** A 95% interval reaches this many standard errors each way. */
export const REACH = 1.96;

/** The features that the model uses anywhere, the most important first. */
export function effectsOf(model: ModelData): Effect[] {
  const { support, features, training, shapes, inputs, standardErrors } = model;
  const columns = inputs.columns.flatMap((column) =>
    new Array<InputColumn>(shapes ? 1 : widthOf(column)).fill(column),
  );
  const selected = support.map((indices) => new Set(indices));
  const widened = (error: number | null, t: number): number | null =>
    error === null || isCapped(model, t) ? null : error * wideningOf(model);
  const effects = usedFeatures(support).map((index) => {
    const ownOf = (all: ModelData["coefficients"]): (number | null)[] =>
      all.map((row, t) => (selected[t].has(index) ? row[index] : null));
    const coefficients = ownOf(model.coefficients);
    const typical = meanOverRows(coefficients, training.rows);
    const squares = coefficients.reduce<number>((sum, value) => sum + (value ?? 0) ** 2, 0);
    return {
      ...{ index, name: features[index], column: columns[index], coefficients, typical },
      contrast: contrastOf(model, index, columns[index], typical < 0 ? -1 : 1),
      errors: standardErrors && ownOf(standardErrors).map(widened),
      importance: training.deviations[index] * Math.sqrt(squares / support.length),
    };
  });
  return effects.sort((a, b) => b.importance - a.importance);
}

function meanOverRows(values: readonly (number | null)[], rows: readonly number[]): number {
  const used = [...values.keys()].filter((t) => values[t] !== null);
  const weight = used.some((t) => rows[t] > 0) ? (t: number) => rows[t] : () => 1;
  const total = used.reduce((sum, t) => sum + weight(t), 0);
  return used.reduce((sum, t) => sum + (weight(t) / total) * values[t]!, 0);
}

/** Such a shape leaves its column as it is, so its coefficient is a slope. */
function isStraight(shape: Shape): boolean {
  return "x" in shape && shape.x.length > 1 && shape.x.every((x, k) => x === shape.y[k]);
}

function contrastOf(model: ModelData, d: number, { kind }: InputColumn, sign: number): Contrast {
  const { shapes, training } = model;
  const shape = shapes?.[d];
  if (shape && !isStraight(shape))
    return "levels" in shape ? levelContrast(shape, sign) : curveContrast(shape, kind, sign);
  return kind === "text" || kind === "boolean" || training.yesOrNo?.includes(d)
    ? YES_OR_NO
    : slopeContrast(kind, training.deviations[d]);
}
