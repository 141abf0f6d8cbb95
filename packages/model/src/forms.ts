import {
  SAVED_NUMBERS,
  widthOf,
  type Inputs,
  type Outcomes,
  type Shape,
} from "@slowvary/statistics";
import * as v from "valibot";
import { versionOf, type Settings } from "./settings.js";

/** What a model of version 2 may put before its coefficients, and after them. */
export interface Forms {
  /** With shapes, each feature's. A coefficient multiplies the shape's y. */
  readonly shapes?: readonly Shape[];
  /** After a logarithm, each vertex's factor on the exponential, which makes that a mean. */
  readonly smearing?: readonly number[];
  /** For the family "binomial", the target's two values. A prediction is the chance of `yes`. */
  readonly outcomes?: Outcomes;
}

type Formed = Forms & {
  readonly version: number;
  readonly settings: Settings;
  readonly inputs: Inputs;
  readonly vertices: readonly string[];
  readonly features: readonly string[];
};

const { number } = SAVED_NUMBERS;
const anyShape = { y: v.array(number), missing: number, shares: v.optional(v.array(number)) };
const curve = v.object({ x: v.pipe(v.array(number), v.minLength(1)), ...anyShape });
const scores = v.object({ levels: v.array(v.string()), ...anyShape });

export const formEntries = {
  shapes: v.optional(v.array(v.lazy((shape) => ("levels" in Object(shape) ? scores : curve)))),
  outcomes: v.optional(v.object({ no: v.string(), yes: v.string() })),
  smearing: v.optional(v.array(v.pipe(number, v.gtValue(0)))),
};

export const formScoreEntries = {
  shapes: v.string(),
  calendar: v.boolean(),
  transform: v.string(),
  features: number,
};

/** Beyond this, an exponential is infinite. */
const LARGEST_LOGARITHM = 700;

/** The prediction, from the sum of an intercept, the coefficients' terms at a vertex, and any exposure's logarithm. */
export function expectedTarget(
  { smearing, settings }: Forms & { readonly settings: Settings },
  sum: number,
  vertex: number,
): number {
  if (settings.family === "binomial") return 1 / (1 + Math.exp(-sum));
  if (!smearing && settings.family !== "poisson") return sum;
  return Math.exp(Math.min(LARGEST_LOGARITHM, sum + Math.log(smearing?.[vertex] ?? 1)));
}

/** The first way in which the forms contradict the rest of a model. */
export function formFault(model: Formed): string | undefined {
  const { shapes, smearing, settings, inputs } = model;
  const [T, D] = [model.vertices.length, model.features.length];
  if (model.version < versionOf(settings)) return "its settings need version 2";
  if (!shapes !== ((settings.shapes ?? "none") === "none"))
    return "shapes does not agree with settings.shapes";
  if (!smearing === (settings.transform === "log"))
    return "smearing does not agree with settings.transform";
  if (!model.outcomes === (settings.family === "binomial"))
    return "outcomes does not agree with settings.family";
  if (inputs.exposure !== undefined && settings.family !== "poisson")
    return "inputs.exposure does not agree with settings.family";
  if (smearing && smearing.length !== T)
    return `smearing has ${smearing.length} entries for ${T} vertices`;
  const width = inputs.columns.reduce((sum, column) => sum + (shapes ? 1 : widthOf(column)), 0);
  if (width !== D) return `inputs.columns give ${width} features, not ${D}`;
  if (shapes && shapes.length !== D) return `shapes has ${shapes.length} entries for ${D} features`;
  for (const [d, shape] of (shapes ?? []).entries()) {
    const isText = "levels" in shape;
    if (isText !== (inputs.columns[d].kind === "text"))
      return `shapes[${d}] does not suit a column of the kind ${inputs.columns[d].kind}`;
    if (shape.y.length !== (isText ? shape.levels : shape.x).length)
      return `shapes[${d}] must have one y for each ${isText ? "level" : "x"}`;
    if (!isText && shape.x.some((x, k) => x <= shape.x[k - 1])) return `shapes[${d}].x must ascend`;
  }
  return undefined;
}
