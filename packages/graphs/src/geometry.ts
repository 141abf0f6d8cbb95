/** On the globe, x is the longitude and y the latitude, in degrees. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The mean of some rows' points. */
export interface MeanPoint extends Point {
  readonly weight: number;
  /** Whether x is a longitude, so that 179 and −179 are close. */
  readonly wraps: boolean;
}

export interface LabelledPoints {
  /** The coordinate columns, a longitude first. */
  readonly columns: readonly string[];
  /** By `keyOf` of the label. */
  readonly points: ReadonlyMap<string, MeanPoint>;
}

export const RADIANS = Math.PI / 180;

/** In lower case, with camelCase split. */
export function wordsOf(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
}

export function isLongitude(name: string): boolean {
  return /(^|[^a-z])(lon|lng|long)s?([^a-z]|$)|longitud/.test(wordsOf(name));
}

export function isLatitude(name: string): boolean {
  return /(^|[^a-z])lats?([^a-z]|$)|latitud/.test(wordsOf(name));
}

/** Two coordinate columns, with a longitude first. */
export function orderAxes([a, b]: readonly string[]): string[] {
  return isLatitude(a) && isLongitude(b) ? [b, a] : [a, b];
}

export function isGeographic([x, y]: readonly string[]): boolean {
  return isLongitude(x) && isLatitude(y);
}

/** Degrees to a plane for drawing: true to scale at the middle latitude, and whole across ±180°. */
export function flattening(points: readonly Point[]): (point: Point) => Point {
  const range = (value: (point: Point) => number): number[] =>
    [Math.min, Math.max].map((pick) => points.map(value).reduce((a, b) => pick(a, b)));
  const eastward = ({ x }: Point): number => (x < 0 ? x + 360 : x);
  const [[west, east], [from, to]] = [range(({ x }) => x), range(eastward)];
  const wraps = to - from < 0.7 * (east - west);
  const [south, north] = range(({ y }) => y);
  const shrink = Math.cos(((south + north) / 2) * RADIANS);
  return (point) => ({ x: shrink * (wraps ? eastward(point) : point.x), y: point.y });
}

export function mergePoints(a: MeanPoint | undefined, b: MeanPoint): MeanPoint {
  if (!a) return b;
  const weight = a.weight + b.weight;
  const turns = a.wraps ? Math.round((b.x - a.x) / 360) : 0;
  const x = a.x + (b.weight / weight) * (b.x - 360 * turns - a.x);
  return { x, y: a.y + (b.weight / weight) * (b.y - a.y), weight, wraps: a.wraps };
}
