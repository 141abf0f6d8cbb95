import { InputError, STATUSES } from "@slowvary/problem";
import { inputsSchema, parseSaved, SAVED_NUMBERS } from "@slowvary/statistics";
import { keyOf } from "@slowvary/table";
import * as v from "valibot";
import { formEntries, formFault, formScoreEntries } from "./forms.js";
import { MODEL_FORMAT, type ModelData } from "./result.js";
import { chosenEntries, settingsSchema } from "./settings.js";
import { trainingFault, trainingSchema } from "./training.js";
import { uncertaintyEntries, uncertaintyFault } from "./uncertainty.js";

const NEWEST_VERSION = 2;

const { number, count } = SAVED_NUMBERS;
const optionalNumber = v.nullable(number);
const names = v.array(v.string());
const score = { r2: optionalNumber, rmse: number };

const validation = v.object({
  ...score,
  split: v.string(),
  standIn: v.optional(v.string()),
  folds: count,
  vertexMeans: v.object(score),
  pooledRidge: v.object(score),
  varyingHelped: v.boolean(),
  forms: v.optional(v.array(v.object({ ...score, ...formScoreEntries }))),
  search: v.array(
    v.object({
      ...chosenEntries,
      refit: v.optional(number),
      ...score,
      meanFeatures: number,
      totalFeatures: number,
    }),
  ),
});

const schema: v.GenericSchema<unknown, ModelData> = v.object({
  format: v.literal(MODEL_FORMAT),
  version: v.picklist([1, NEWEST_VERSION]),
  status: v.picklist(STATUSES),
  objective: number,
  bound: optionalNumber,
  gap: optionalNumber,
  totalSquares: v.optional(v.pipe(number, v.minValue(0))),
  cuts: v.optional(v.object({ count, secondsEach: number })),
  history: v.optional(
    v.array(v.object({ seconds: number, objective: number, bound: optionalNumber })),
  ),
  target: v.string(),
  vertices: v.pipe(names, v.minLength(1)),
  edges: v.array(v.strictTuple([count, count])),
  features: names,
  coefficients: v.array(v.array(number)),
  intercepts: v.array(number),
  support: v.array(v.array(count)),
  ...formEntries,
  settings: settingsSchema,
  rows: v.object({ used: count, dropped: count }),
  training: trainingSchema,
  validation: v.nullable(validation),
  seconds: v.object({ read: number, tune: number, solve: number, uncertainty: v.optional(number) }),
  warnings: names,
  inputs: inputsSchema,
  ...uncertaintyEntries,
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
  const model = parseSaved(subject, schema, json, undefined, NEWEST_VERSION);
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
  const fault = trainingFault(training, T, D) ?? formFault(model) ?? uncertaintyFault(model, T, D);
  if (fault) return fault;
  if (inputs.outlines && inputs.outlines.length !== T) {
    return `inputs.outlines has ${inputs.outlines.length} entries for ${T} vertices`;
  }
  if (!inputs.by && T > 1) return "inputs.by must say how rows find their vertex";
  if (inputs.by?.cuts && inputs.by.cuts.length >= T) {
    return `inputs.by.cuts give more bins than the ${T} vertices`;
  }
  return undefined;
}
