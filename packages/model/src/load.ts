import { InputError, INTERCEPTS, SCALES, STATUSES } from "@slowvary/problem";
import { inputsSchema, parseSaved, widthOf } from "@slowvary/statistics";
import { keyOf } from "@slowvary/table";
import * as z from "zod/mini";
import { MODEL_FORMAT, type ModelData } from "./result.js";

const number = z.number();
const optionalNumber = z.nullable(number);
const count = z.int().check(z.minimum(0));
const budget = z.nullable(number.check(z.minimum(0)));
const names = z.array(z.string());
const score = { r2: optionalNumber, rmse: number };
const hyperparameters = {
  local: budget,
  global: budget,
  changes: budget,
  ridge: optionalNumber,
  smooth: number,
  interceptSmooth: z.optional(number),
  lasso: z.optional(number),
};

const validation = z.object({
  ...score,
  split: z.string(),
  standIn: z.optional(z.string()),
  folds: count,
  vertexMeans: z.object(score),
  pooledRidge: z.object(score),
  varyingHelped: z.boolean(),
  search: z.array(
    z.object({ ...hyperparameters, ...score, meanFeatures: number, totalFeatures: number }),
  ),
});

const schema: z.ZodMiniType<ModelData> = z.object({
  format: z.literal(MODEL_FORMAT),
  version: z.literal(1),
  status: z.enum(STATUSES),
  objective: number,
  bound: optionalNumber,
  gap: optionalNumber,
  totalSquares: z.optional(number.check(z.minimum(0))),
  cuts: z.optional(z.object({ count, secondsEach: number })),
  history: z.optional(
    z.array(z.object({ seconds: number, objective: number, bound: optionalNumber })),
  ),
  target: z.string(),
  vertices: names.check(z.minLength(1)),
  edges: z.array(z.tuple([count, count])),
  features: names,
  coefficients: z.array(z.array(number)),
  intercepts: z.array(number),
  support: z.array(z.array(count)),
  settings: z.looseObject({
    ...{ ...hyperparameters, refit: optionalNumber },
    ...{ scale: z.enum(SCALES), intercept: z.enum(INTERCEPTS), graph: z.string(), include: names },
    ...{ method: z.string(), backend: z.string(), timeLimit: optionalNumber, gap: number },
    ...{ mu: number, maxIterations: z.optional(count), seed: number, threads: count },
  }),
  rows: z.object({ used: count, dropped: count }),
  training: z.object({
    r2: optionalNumber,
    rmse: number,
    rows: z.array(count),
    vertexRmse: z.array(optionalNumber),
    deviations: z.array(number),
  }),
  validation: z.nullable(validation),
  seconds: z.object({ read: number, tune: number, solve: number }),
  warnings: names,
  inputs: inputsSchema,
});

/** A checked copy of a saved model. `subject` begins any message. */
export function checkModel(json: unknown, subject = "The saved model"): ModelData {
  if ((json as Partial<ModelData> | null | undefined)?.format !== MODEL_FORMAT) {
    const hint = typeof json === "string" ? " Parse the JSON first." : "";
    throw new InputError(
      `${subject} is not a slowvary model: its "format" is not "${MODEL_FORMAT}".${hint}`,
      { code: "bad-saved" },
    );
  }
  const model = parseSaved(subject, schema, json);
  const fault = findFault(model);
  if (fault) throw new InputError(`${subject} is not valid: ${fault}.`, { code: "bad-saved" });
  return model;
}

/** The first way in which the fields contradict each other. */
function findFault(model: ModelData): string | undefined {
  const { vertices, coefficients, support, training, inputs } = model;
  const [T, D] = [vertices.length, model.features.length];
  const byVertex = {
    coefficients,
    support,
    intercepts: model.intercepts,
    "training.rows": training.rows,
  };
  const short = Object.entries(byVertex).find(([, list]) => list.length !== T);
  if (short) return `${short[0]} has ${short[1].length} entries for ${T} vertices`;
  if (new Set(vertices.map(keyOf)).size < T) return "two vertices have the same label";
  for (let t = 0; t < T; t++) {
    if (coefficients[t].length !== D) {
      return `coefficients[${t}] has ${coefficients[t].length} values for ${D} features`;
    }
    if (support[t].some((d, k) => d >= D || d <= support[t][k - 1])) {
      return `support[${t}] must hold ascending indices below ${D}`;
    }
    const selected = new Set(support[t]);
    const stray = coefficients[t].findIndex((value, d) => value !== 0 && !selected.has(d));
    if (stray >= 0) return `coefficients[${t}][${stray}] is not 0, but is outside the support`;
  }
  if (model.edges.some((edge) => Math.max(...edge) >= T)) {
    return `an edge names a vertex beyond the ${T} there are`;
  }
  if (training.deviations.length !== D) return `training.deviations must have ${D} values`;
  const width = inputs.columns.reduce((sum, column) => sum + widthOf(column), 0);
  if (width !== D) return `inputs.columns give ${width} features, not ${D}`;
  if (inputs.outlines && inputs.outlines.length !== T) {
    return `inputs.outlines has ${inputs.outlines.length} entries for ${T} vertices`;
  }
  if (!inputs.by && T > 1) return "inputs.by must say how rows find their vertex";
  if (inputs.by?.cuts && inputs.by.cuts.length >= T) {
    return `inputs.by.cuts give more bins than the ${T} vertices`;
  }
  return undefined;
}
