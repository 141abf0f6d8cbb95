import {
  checkNonNegative,
  checkPositive,
  checkVertices,
  countFeatures,
  createGraph,
  InputError,
  intoStatistics,
  momentsOfRows,
  offsetsOf,
  readSymmetric,
  readVector,
  shapeOf,
} from "@slowvary/problem";
import type {
  MatrixInput,
  Offset,
  Regression,
  Statistics,
  VectorInput,
  VertexRows,
} from "@slowvary/problem";
import type { FamilyVertex } from "./families/evaluator.js";
import { isSemidefinite } from "./shift.js";

/** One vertex's rows, already summed. */
export interface VertexStatistics {
  /** XᵀX: by rows, as a Matrix, or flat. */
  readonly gram: MatrixInput | Float64Array;
  /** Xᵀy. */
  readonly xy: VectorInput;
  /** yᵀy. */
  readonly yy: number;
}

export interface OracleData {
  /** Used as given: nothing is scaled or centred. */
  readonly vertices: readonly (VertexRows | FamilyVertex | VertexStatistics)[];
  /** Pairs of vertex indices. Default: none. */
  readonly edges?: readonly ArrayLike<number>[];
}

/** Checks the data and the weights, and sums the rows. */
export function readRegression(
  data: OracleData,
  weights: { readonly ridge: number; readonly smooth?: number },
): Regression & { readonly offsets: readonly Offset[] } {
  const ridge = checkPositive("ridge", weights.ridge);
  const smooth = checkNonNegative("smooth", weights.smooth ?? 0);
  checkVertices(data?.vertices);
  const graph = createGraph(data.vertices.length, data.edges ?? []);
  const features = countFeatures(
    data.vertices.map((vertex, t) =>
      "gram" in vertex
        ? readVector(`vertices[${t}].xy`, vertex.xy).length
        : shapeOf(`vertices[${t}].X`, vertex.X).columns,
    ),
  );
  const moments = data.vertices.map((vertex, t) =>
    "gram" in vertex ? undefined : momentsOfRows(`vertices[${t}]`, vertex, features),
  );
  // Sums that were given have no means to go by.
  const offsets = moments.every((own) => own !== undefined)
    ? offsetsOf(moments, (j) => (j < features ? `column ${j} of X` : "y"))
    : [];
  const vertices = data.vertices.map((vertex, t) =>
    "gram" in vertex
      ? readStatistics(`vertices[${t}]`, vertex, features)
      : intoStatistics(moments[t]!, { centred: false }),
  );
  return { features, graph, vertices, ridge, smooth, offsets };
}

function readStatistics(name: string, vertex: VertexStatistics, features: number): Statistics {
  return {
    xy: readVector(`${name}.xy`, vertex.xy, features),
    gram: readSemidefinite(`${name}.gram`, vertex.gram, features),
    yy: checkNonNegative(`${name}.yy`, vertex.yy),
  };
}

/** A checked copy of a positive semidefinite matrix. With any other, no cut would be valid. */
export function readSemidefinite(
  name: string,
  matrix: MatrixInput | Float64Array,
  n: number,
): Float64Array {
  const copy = readSymmetric(name, matrix, n);
  if (isSemidefinite(copy, n)) return copy;
  throw new InputError(`${name} must be positive semidefinite, but has a negative eigenvalue.`);
}
