import { keyOf } from "@slowvary/table";
import { isGeographic, type Point } from "./geometry.js";
import { NearestPoints } from "./nearest.js";

/** Where the vertices are, for predicting at new places. */
export interface InputPlaces {
  /** The coordinate columns, a longitude first. */
  readonly columns: readonly string[];
  /** How many of the nearest vertices a new place draws on. */
  readonly nearest: number;
  /** May hold places that are not vertices. */
  readonly points: readonly { readonly label: string; readonly x: number; readonly y: number }[];
}

/** Vertices with their shares of a row's prediction, which sum to 1. Empty if the row has none. */
export type Blend = readonly { readonly vertex: number; readonly share: number }[];

/** The nearest vertices, weighted by inverse distance, to a point or else to a place on record. */
export function nearestBlends(
  places: InputPlaces | undefined,
  labels: readonly string[],
): (key: string | null, point?: Point) => Blend {
  if (!places) return () => [];
  const recorded = new Map(places.points.map((point) => [keyOf(point.label), point]));
  const located = [...labels.keys()].filter((t) => recorded.has(keyOf(labels[t])));
  const search = new NearestPoints(
    located.map((t) => recorded.get(keyOf(labels[t]))!),
    isGeographic(places.columns),
  );
  return (key, given) => {
    const point = given ?? (key === null ? undefined : recorded.get(key));
    const near = point ? search.nearest(point, places.nearest) : [];
    const weights = near.map(({ distance }) =>
      near[0].distance === 0 ? +(distance === 0) : 1 / distance,
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return near.map(({ index }, k) => ({ vertex: located[index], share: weights[k] / total }));
  };
}
