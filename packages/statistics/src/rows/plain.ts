import type { InputColumn } from "../inputs.js";
import { intervalOf, shapeAt, type Shape } from "../shape.js";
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

export function shapedFeature(column: number, shape: Shape): Feature {
  return { column, shape, at: (value) => shapeAt(shape, value) };
}

/** A feature's value in each held row. */
export function valuesOf(rows: HeldRows, feature: Feature): Float64Array {
  const values = new Float64Array(rows.count);
  writeValues(rows, feature, 0, rows.count, values, 0, 1);
  return values;
}

/** Its values in the rows from `first` to just before `end`, from `out[to]` on in steps of `stride`. */
export function writeValues(
  { columns }: HeldRows,
  { column, at, shape }: Feature,
  first: number,
  end: number,
  out: Float64Array,
  to: number,
  stride: number,
): void {
  const { values } = columns[column];
  if (!shape) {
    for (let r = first; r < end; r++, to += stride) out[to] = at(values[r]);
  } else if ("levels" in shape) {
    const { y, missing } = shape;
    for (let r = first; r < end; r++, to += stride)
      out[to] = values[r] >= 0 ? y[values[r]] : missing;
  } else {
    // As `shapeAt`, but neighbouring rows often lie between the same two corners.
    const [x, y] = [Float64Array.from(shape.x), Float64Array.from(shape.y)];
    const last = x.length - 1;
    for (let r = first, k = 0; r < end; r++, to += stride) {
      const value = values[r];
      if (value > x[0] && value < x[last]) {
        if (value < x[k] || value >= x[k + 1]) k = intervalOf(x, value);
        out[to] = y[k] + (y[k + 1] - y[k]) * ((value - x[k]) / (x[k + 1] - x[k]));
      } else out[to] = value <= x[0] ? y[0] : value >= x[last] ? y[last] : shape.missing;
    }
  }
}

/** A held column as a model's input. Its gaps are filled with its mean under these weights. */
export function plainInput(
  { name, part, kind, levels, values }: HeldColumn,
  weight: Float64Array,
): InputColumn {
  if (kind === "text")
    return { name, part, kind, levels: values.includes(NaN) ? [...levels!, null] : levels! };
  let [mean, rows] = [0, 0];
  for (let r = 0; r < values.length; r++) {
    if (Number.isNaN(values[r]) || weight[r] === 0) continue;
    rows += weight[r];
    mean += (weight[r] / rows) * (values[r] - mean);
  }
  return { name, part, kind, fill: mean };
}
