import { InputError, quote, readRow, shapeOf, type MatrixInput } from "@slowvary/problem";
import { shapeAt } from "@slowvary/statistics";
import { expectedTarget } from "./forms.js";
import type { ModelData } from "./result.js";

/** New rows for each of a model's vertices, with a column for each of its features. */
export interface NewMatrices {
  readonly vertices: readonly { readonly X: MatrixInput }[];
}

/** Whether data is of the form `{ vertices: [{ X }, …] }`, and not a table with such a column. */
export function hasMatrices(data: unknown): boolean {
  if (typeof data !== "object" || data === null || !("vertices" in data)) return false;
  const first: unknown = (data.vertices as ArrayLike<unknown> | null)?.[0];
  const onlyMatrixFields = Object.keys(data).every((key) => key === "vertices" || key === "edges");
  return (typeof first === "object" && first !== null) || (onlyMatrixFields && first === undefined);
}

/** `result` gets each prediction, with its vertex and its features' values. */
export function predictMatrices<Result>(
  model: ModelData,
  { vertices }: NewMatrices,
  result: (prediction: number, vertex: number, row: Float64Array) => Result,
): Result[][] {
  const { coefficients, intercepts, support, shapes } = model;
  if (!Array.isArray(vertices) || vertices.length !== intercepts.length) {
    throw new InputError(
      `vertices must be an array of ${intercepts.length}, as in the model, but is ${quote(vertices)}.`,
    );
  }
  const row = new Float64Array(model.features.length);
  return vertices.map((vertex: NewMatrices["vertices"][number], t) => {
    const name = `vertices[${t}].X`;
    return Array.from({ length: shapeOf(name, vertex?.X).rows }, (_, r) => {
      readRow(name, vertex.X, r, row.length, row);
      if (shapes) for (const d of support[t]) row[d] = shapeAt(shapes[d], row[d]);
      const sum = support[t].reduce((sum, d) => sum + coefficients[t][d] * row[d], intercepts[t]);
      return result(expectedTarget(model, sum, t), t, row);
    });
  });
}
