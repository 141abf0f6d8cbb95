import type { InputColumn } from "../inputs.js";
import type { Feature, HeldColumn, HeldRows } from "./held.js";

/** The features of columns without shapes: a number with its gaps filled, and 1 or 0 for each level. */
export function plainFeatures(rows: HeldRows, inputs: readonly InputColumn[]): Feature[] {
  const places = new Map(rows.columns.map(({ name, part }, c) => [`${part}:${name}`, c]));
  return inputs.flatMap((input): Feature[] => {
    const column = places.get(`${input.part}:${input.name}`)!;
    if (input.kind !== "text")
      return [{ column, at: (value) => (Number.isNaN(value) ? input.fill : value) }];
    return input.levels.map((level, k) => ({
      column,
      at: level === null ? (value) => Number(Number.isNaN(value)) : (value) => Number(value === k),
    }));
  });
}

/** A feature's value in each held row. */
export function valuesOf({ columns }: HeldRows, { column, at }: Feature): Float64Array {
  const { values } = columns[column];
  const result = new Float64Array(values.length);
  for (let r = 0; r < values.length; r++) result[r] = at(values[r]);
  return result;
}

/** A held column as a model's input. Its gaps are filled with its mean under these weights. */
export function plainInput(
  { name, part, kind, levels, values }: HeldColumn,
  weight: Float64Array,
): InputColumn {
  if (kind === "text")
    return { name, part, kind, levels: values.some(Number.isNaN) ? [...levels!, null] : levels! };
  let [mean, rows] = [0, 0];
  for (let r = 0; r < values.length; r++) {
    if (Number.isNaN(values[r]) || weight[r] === 0) continue;
    rows += weight[r];
    mean += (weight[r] / rows) * (values[r] - mean);
  }
  return { name, part, kind, fill: mean };
}
