export interface GeoFeature {
  readonly id?: unknown;
  readonly properties?: Readonly<Record<string, unknown>> | null;
  readonly geometry?: unknown;
}

/** The part of a GeoJSON FeatureCollection that is read. */
export interface GeoJson {
  readonly type: "FeatureCollection";
  readonly features: readonly GeoFeature[];
}

export function isGeoJson(value: unknown): value is GeoJson {
  const { type, features } = (value ?? {}) as Partial<GeoJson>;
  return type === "FeatureCollection" && Array.isArray(features);
}
