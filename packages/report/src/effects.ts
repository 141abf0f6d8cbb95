import type { ModelData } from "@slowvary/model";

/** A feature over the vertices. Both lists hold null where it is not used. */
export interface Feature {
  readonly name: string;
  /** In the user's units. */
  readonly coefficients: readonly (number | null)[];
  /** The coefficient times the feature's standard deviation, and so in the target's units. */
  readonly effects: readonly (number | null)[];
  /** The root mean square of its effects over all vertices. */
  readonly strength: number;
}

/** The features that the model uses anywhere, strongest first. */
export function featuresOf({ features, support, coefficients, training }: ModelData): Feature[] {
  const columns = new Map<number, (number | null)[]>();
  support.forEach((selected, t) => {
    for (const d of selected) {
      if (!columns.has(d)) columns.set(d, new Array<null>(support.length).fill(null));
      columns.get(d)![t] = coefficients[t][d];
    }
  });
  return [...columns]
    .map(([d, column]) => {
      const effects = column.map((value) => value && value * training.deviations[d]);
      const squares = known(effects).reduce((sum, effect) => sum + effect ** 2, 0);
      const strength = Math.sqrt(squares / effects.length);
      return { name: features[d], coefficients: column, effects, strength };
    })
    .sort((a, b) => b.strength - a.strength);
}

export function known(values: readonly (number | null)[]): number[] {
  return values.filter((value) => value !== null);
}

/** The least and the greatest. */
export function extent(values: readonly number[]): [number, number] {
  return [
    values.reduce((least, value) => Math.min(least, value), Infinity),
    values.reduce((most, value) => Math.max(most, value), -Infinity),
  ];
}

export function largest(values: readonly (number | null)[]): number {
  return known(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
