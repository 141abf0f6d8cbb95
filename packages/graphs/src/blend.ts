import { keyOf } from "@slowvary/table";
import { isGeographic, type Point } from "./geometry.js";
import { NearestPoints } from "./nearest.js";
import { timeline } from "./timeline.js";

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

/** A blend for a label on a chain, and how far it lies from the nearest vertex, in the chain's usual steps. */
export interface ChainBlend {
  readonly blend: Blend;
  readonly steps: number;
}

/**
 * If the labels are numbers, dates or periods: for another of that kind, the two vertices around it, weighted
 * by nearness, or else the end that it lies beyond. That is how the smoothing would extend them.
 */
export function chainBlends(
  labels: readonly string[],
): ((label: string) => ChainBlend | undefined) | undefined {
  const placeOf = timeline(labels);
  if (!placeOf) return undefined;
  const stops = labels
    .map((label, vertex) => ({ vertex, at: placeOf(label)! }))
    .sort((a, b) => a.at - b.at);
  const gaps = stops.slice(1).map(({ at }, k) => at - stops[k].at);
  const step = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] || 1;

  const blendAt = (at: number): ChainBlend => {
    const next = stops.findIndex((stop) => stop.at > at);
    const around = next < 0 ? stops.slice(-1) : stops.slice(Math.max(0, next - 1), next + 1);
    const distances = around.map((stop) => Math.abs(at - stop.at));
    const blend = around.map(({ vertex }, k) => ({
      vertex,
      share: around.length === 1 ? 1 : distances[1 - k] / (distances[0] + distances[1]),
    }));
    return { blend, steps: Math.min(...distances) / step };
  };
  let last: { label: string; found?: ChainBlend } | undefined;
  return (label) => {
    if (label !== last?.label) {
      const at = placeOf(label);
      last = { label, found: at === undefined ? undefined : blendAt(at) };
    }
    return last.found;
  };
}
