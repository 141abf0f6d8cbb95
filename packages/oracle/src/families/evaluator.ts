// The public oracle for a deviance.
import { checkNonNegative, checkPositive, checkVertices, countFeatures } from "@slowvary/problem";
import { createGraph, forEachRow, gather, InputError, readVector } from "@slowvary/problem";
import { shapeOf, spread, supportOf, type VectorInput, type VertexRows } from "@slowvary/problem";
import type { Evaluation } from "../evaluate.js";
import { pickColumns } from "../shared/columns.js";
import { familyCut, tangentAt } from "./dual.js";
import type { Family } from "./family.js";
import { rowsOf, type VertexSample } from "./layout.js";
import { fitFamily } from "./newton.js";
import { everywhere, type FamilyRegression } from "./rows.js";

/** A smaller z counts as 0, since the ridge over it could overflow. */
const LEAST_Z = 1e-50;

/** One vertex's rows, for a yes-or-no or count target. */
export interface FamilyVertex extends VertexRows {
  /** A row of weight 2 counts as two rows. Each is above 0. Default: ones. */
  readonly weights?: VectorInput;
  /** For `poisson`: the expected count is proportional to it. Each is above 0. Default: ones. */
  readonly exposure?: VectorInput;
}

/** Checks the data and the weights, and copies the rows. An intercept is a last column of ones. */
export function readFamilyRegression(
  family: Family,
  data: { readonly vertices: readonly object[]; readonly edges?: readonly ArrayLike<number>[] },
  weights: { readonly ridge: number; readonly smooth?: number; readonly interceptSmooth?: number },
): FamilyRegression {
  const ridge = checkPositive("ridge", weights.ridge);
  const smooth = checkNonNegative("smooth", weights.smooth ?? 0);
  const hasIntercept = weights.interceptSmooth !== undefined;
  const interceptSmooth = checkNonNegative("interceptSmooth", weights.interceptSmooth ?? 0);
  checkVertices(data?.vertices);
  const summed = data.vertices.findIndex((vertex) => "gram" in vertex);
  if (summed >= 0)
    throw new InputError(
      `vertices[${summed}] has sums, but ${family.name} needs its rows, { X, y }.`,
    );
  const vertices = data.vertices as readonly FamilyVertex[];
  const D = countFeatures(vertices.map(({ X }, t) => shapeOf(`vertices[${t}].X`, X).columns));
  const samples = vertices.map((vertex, t) => readVertex(family, `vertices[${t}]`, vertex, D));
  return {
    family,
    features: hasIntercept ? D + 1 : D,
    graph: createGraph(vertices.length, data.edges ?? []),
    rows: rowsOf(samples, D, hasIntercept),
    ridge,
    smooth,
    ...(hasIntercept && { intercept: D, interceptSmooth }),
  };
}

function readVertex(family: Family, name: string, vertex: FamilyVertex, D: number): VertexSample {
  const { rows } = shapeOf(`${name}.X`, vertex.X);
  const [x, y] = [new Float64Array(rows * D), new Float64Array(rows)];
  forEachRow(name, vertex, D, (row, r) => {
    x.set(row.subarray(0, D), r * D);
    y[r] = row[D];
    if (y[r] >= 0 && y[r] <= family.most) return;
    const range = family.most < Infinity ? `from 0 to ${family.most}` : "0 or more";
    throw new InputError(`${name}.y[${r}] must be ${range} for ${family.name}, but is ${y[r]}.`);
  });
  if (vertex.exposure !== undefined && family.name !== "poisson")
    throw new InputError(`${name}.exposure is for poisson, but the family is ${family.name}.`);
  const positive = (field: "weights" | "exposure"): Float64Array | undefined => {
    if (vertex[field] === undefined) return undefined;
    const values = readVector(`${name}.${field}`, vertex[field], rows);
    const r = values.findIndex((value) => value <= 0);
    if (r >= 0)
      throw new InputError(`${name}.${field}[${r}] must be above 0, but is ${values[r]}.`);
    return values;
  };
  return { x, y, weights: positive("weights"), offsets: positive("exposure")?.map(Math.log) };
}

/** c(z) by Newton's method, and the dual's cut there. z and the results leave the intercept out. */
export function evaluateFamily(regression: FamilyRegression, z: Float64Array): Evaluation {
  const { features: width, graph, intercept } = regression;
  const D = intercept ?? width;
  const features = [...Array(D).keys()];
  const whole = new Float64Array(graph.size * width).fill(1);
  for (let t = 0; t < graph.size; t++) whole.set(z.subarray(t * D, (t + 1) * D), t * width);
  const support = supportOf(whole, width, LEAST_Z);
  const fit = fitFamily(regression, support, { z: gather(support, width, whole) });
  const tangent = tangentAt(regression, fit, everywhere([...Array(width).keys()], graph.size));
  const { constant, gradient } = familyCut(regression, tangent);
  const beta = spread(support, width, fit.coefficients);
  return {
    value: fit.objective,
    constant,
    gradient: pickColumns(gradient, width, features, graph.size),
    coefficients: pickColumns(beta, width, features, graph.size),
    ...(intercept !== undefined && {
      intercepts: pickColumns(beta, width, [intercept], graph.size),
    }),
  };
}
