import type { ModelData } from "slowvary";

/** The coefficients that made synthetic data, whose features all have deviation 1. */
export type Truth = Pick<ModelData, "vertices" | "features" | "coefficients">;

/** The truth in the shape of a fitted model, so that the same picture can draw both. */
export function truthAsModel(truth: Truth, model: ModelData): ModelData {
  const { features } = truth;
  const coefficients = model.vertices.map(
    (label) => truth.coefficients[truth.vertices.indexOf(label)] ?? features.map(() => 0),
  );
  // A shaped feature's deviation is that of its shape.
  const deviations = features.map((name) =>
    model.shapes ? 1 : (model.training.deviations[model.features.indexOf(name)] ?? 1),
  );
  return {
    ...model,
    features,
    coefficients,
    support: coefficients.map((row) => [...row.keys()].filter((d) => row[d] !== 0)),
    ...{ shapes: undefined, smearing: undefined, standardErrors: undefined },
    settings: { ...model.settings, shapes: "none", transform: "none" },
    inputs: {
      ...model.inputs,
      columns: features.map((name) => ({ name, kind: "number", fill: 0 })),
    },
    training: { ...model.training, deviations, yesOrNo: [] },
  };
}

/** Counts (vertex, feature) pairs: those in the truth, those of them found, and those made up. */
export function recovery(
  truth: ModelData,
  model: ModelData,
): { real: number; found: number; spurious: number } {
  const pairsOf = ({ support, features }: ModelData): string[] =>
    support.flatMap((used, t) => used.map((d) => `${t} ${features[d]}`));
  const real = new Set(pairsOf(truth));
  const chosen = pairsOf(model);
  const found = chosen.filter((pair) => real.has(pair)).length;
  return { real: real.size, found, spurious: chosen.length - found };
}
