import { checkFinite, isList } from "./checks.js";
import { InputError, quote } from "./input-error.js";
import { MomentAccumulator } from "./moment-accumulator.js";
import type { Moments } from "./moments.js";

/** The part of an ml-matrix `Matrix` that is read. */
export interface MatrixObject {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** Rows of numbers, or an ml-matrix `Matrix`. */
export type MatrixInput = readonly ArrayLike<number>[] | MatrixObject;

/** Numbers, or an ml-matrix `Matrix` of one row or column. */
export type VectorInput = ArrayLike<number> | MatrixObject;

/** One vertex's data: a row of X for each value of y. Both may be empty. */
export interface VertexRows {
  readonly X: MatrixInput;
  readonly y: VectorInput;
}

function isMatrixObject(value: unknown): value is MatrixObject {
  const matrix = value as Partial<MatrixObject> | null | undefined;
  return typeof matrix?.get === "function" && typeof matrix.rows === "number";
}

/** The number of rows, and the length of the first if there is one. */
export function shapeOf(name: string, matrix: unknown): { rows: number; columns?: number } {
  if (isMatrixObject(matrix)) {
    return { rows: matrix.rows, columns: matrix.rows > 0 ? matrix.columns : undefined };
  }
  if (!Array.isArray(matrix)) {
    throw new InputError(`${name} must be an array of rows or a Matrix, but is ${quote(matrix)}.`);
  }
  if (matrix.length === 0) return { rows: 0 };
  return { rows: matrix.length, columns: listAt(name, matrix, 0).length };
}

function listAt(name: string, matrix: readonly unknown[], r: number): ArrayLike<unknown> {
  const row = matrix[r];
  if (isList(row)) return row;
  throw new InputError(`${name}[${r}] must be an array of numbers, but is ${quote(row)}.`);
}

/** Copies row r into the first `columns` entries of `into`, checking it on the way. */
export function readRow(
  name: string,
  matrix: MatrixInput,
  r: number,
  columns: number,
  into: Float64Array,
): void {
  const row = isMatrixObject(matrix) ? undefined : listAt(name, matrix, r);
  const length = row?.length ?? (matrix as MatrixObject).columns;
  if (length !== columns) {
    throw new InputError(`${name}[${r}] has ${length} values, but every row must have ${columns}.`);
  }
  for (let j = 0; j < columns; j++) {
    const value = row ? row[j] : (matrix as MatrixObject).get(r, j);
    if (!Number.isFinite(value)) checkFinite(`${name}[${r}][${j}]`, value);
    into[j] = value as number;
  }
}

export function readVector(name: string, vector: unknown, length?: number): Float64Array {
  const values =
    isMatrixObject(vector) && Math.min(vector.rows, vector.columns) <= 1
      ? Array.from({ length: vector.rows * vector.columns }, (_, k) =>
          vector.columns === 1 ? vector.get(k, 0) : vector.get(0, k),
        )
      : vector;
  if (!isList(values)) {
    throw new InputError(`${name} must be an array of numbers, but is ${quote(vector)}.`);
  }
  if (length !== undefined && values.length !== length) {
    throw new InputError(`${name} has ${values.length} values, but must have ${length}.`);
  }
  const copy = new Float64Array(values.length);
  for (let k = 0; k < copy.length; k++) {
    if (!Number.isFinite(values[k])) checkFinite(`${name}[${k}]`, values[k]);
    copy[k] = values[k] as number;
  }
  return copy;
}

/** A checked row-major copy of a symmetric n × n matrix, given by rows or already flat. */
export function readSymmetric(
  name: string,
  matrix: MatrixInput | Float64Array,
  n: number,
): Float64Array {
  const flat = matrix instanceof Float64Array;
  const a = flat ? readVector(name, matrix, n * n) : new Float64Array(n * n);
  if (!flat) {
    const { rows } = shapeOf(name, matrix);
    if (rows !== n) throw new InputError(`${name} has ${rows} rows, but must have ${n}.`);
    for (let r = 0; r < n; r++) readRow(name, matrix, r, n, a.subarray(r * n));
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const [lower, upper] = [a[i * n + j], a[j * n + i]];
      if (Math.abs(lower - upper) > 1e-9 * Math.sqrt(Math.abs(a[i * n + i] * a[j * n + j]))) {
        throw new InputError(
          `${name} must be symmetric, but [${i}][${j}] is ${lower} and [${j}][${i}] is ${upper}.`,
        );
      }
      a[i * n + j] = a[j * n + i] = (lower + upper) / 2;
    }
  }
  return a;
}

/** Checks that `vertices` is a list of objects, one at least. */
export function checkVertices(vertices: unknown): void {
  if (!Array.isArray(vertices) || vertices.length === 0) {
    throw new InputError(`vertices must be an array of one or more, but is ${quote(vertices)}.`);
  }
  const t = vertices.findIndex((vertex) => typeof vertex !== "object" || vertex === null);
  if (t >= 0)
    throw new InputError(`vertices[${t}] must be { X, y }, but is ${quote(vertices[t])}.`);
}

/** The number of features, from the first vertex that shows it. */
export function countFeatures(widths: readonly (number | undefined)[]): number {
  const features = widths.find((width) => width !== undefined);
  if (features === undefined)
    throw new InputError("No vertex has a row; one at least must.", { code: "no-data" });
  if (features === 0)
    throw new InputError("The rows have no features; they need one at least.", { code: "no-data" });
  return features;
}

/** Calls `visit` with each checked row, its target last. The same array is passed each time. */
export function forEachRow(
  name: string,
  { X, y }: VertexRows,
  features: number,
  visit: (row: Float64Array, r: number) => void,
): void {
  const { rows } = shapeOf(`${name}.X`, X);
  const targets = readVector(`${name}.y`, y);
  if (targets.length !== rows) {
    throw new InputError(
      `${name} has ${rows} rows in X but ${targets.length} values in y; they must be as many.`,
    );
  }
  const row = new Float64Array(features + 1);
  for (let r = 0; r < rows; r++) {
    readRow(`${name}.X`, X, r, features, row);
    row[features] = targets[r];
    visit(row, r);
  }
}

export function momentsOfRows(name: string, vertex: VertexRows, features: number): Moments {
  const accumulator = new MomentAccumulator(features + 1);
  forEachRow(name, vertex, features, (row) => accumulator.add(row));
  return accumulator.finish();
}
