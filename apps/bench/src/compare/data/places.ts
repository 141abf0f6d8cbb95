import { readColumns } from "./columns.js";

/** In radians. */
export interface Place {
  readonly name: string;
  readonly latitude: number;
  readonly longitude: number;
}

const EARTH_RADIUS_KM = 6371;

/** A table with the names first, and the degrees in columns that begin "lat" and "lon". */
export async function readPlaces(path: string): Promise<Place[]> {
  const columns = await readColumns(path);
  const [latitudes, longitudes] = ["lat", "lon"].map((start) =>
    columns
      .numbers(columns.names.find((name) => name.toLowerCase().startsWith(start)) ?? start)
      .map((degrees) => (degrees * Math.PI) / 180),
  );
  return columns
    .texts(columns.names[0])
    .map((name, k) => ({ name, latitude: latitudes[k], longitude: longitudes[k] }));
}

/** Along the great circle. */
export function kilometres(a: Place, b: Place): number {
  const haversine = (angle: number): number => Math.sin(angle / 2) ** 2;
  const across = Math.cos(a.latitude) * Math.cos(b.latitude) * haversine(b.longitude - a.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(haversine(b.latitude - a.latitude) + across));
}

/** The quarter of the compass, from 0 for east to 3 for south, in which a nearby place lies. */
export function direction(from: Place, to: Place): number {
  const east = (to.longitude - from.longitude) * Math.cos(from.latitude);
  return (Math.round(Math.atan2(to.latitude - from.latitude, east) / (Math.PI / 2)) + 4) % 4;
}
