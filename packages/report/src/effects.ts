import type { ModelData } from "@slowvary/model";
import { changeUnit, effectsOf, type Effect } from "@slowvary/model/core";

/** An effect, on a scale that all features share. */
export interface Feature extends Effect {
  /**
   * By vertex, the change for a standard deviation or from no to yes, and null where it is not
   * used. That of a falling curve is negative.
   */
  readonly effects: readonly (number | null)[];
}

/** The features that the model uses anywhere, the most important first. */
export function featuresOf(model: ModelData): Feature[] {
  const unit = changeUnit(model);
  return effectsOf(model).map((effect) => {
    const { kind, span, isDirected } = effect.contrast;
    const deviation = model.training.deviations[effect.index];
    const step = kind === "yes-or-no" ? 1 : isDirected && span < 0 ? -deviation : deviation;
    return {
      ...effect,
      effects: effect.coefficients.map((value) => value && unit.of(value * step)),
    };
  });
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
