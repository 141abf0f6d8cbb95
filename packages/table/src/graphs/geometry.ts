import { CellError, forEachCell, type Batch, type TableHead } from "../table.js";
import { NumberReader, type NumberSpelling } from "../values/number-reader.js";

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

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

const wordsOf = (name: string): string => name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();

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

/** Points in a space where the straight line orders distances rightly: on the globe, the chord. */
export class Space {
  private readonly positions: Float64Array;

  constructor(
    points: readonly Point[],
    private readonly geographic: boolean,
  ) {
    this.positions = Float64Array.from(points.flatMap((point) => this.embed(point)));
  }

  /** The `count` nearest points, none beyond `radius`, nearest first. Ties go to the lower index. */
  nearest(point: Point, count: number, radius = Infinity): { index: number; distance: number }[] {
    const { positions } = this;
    const [x, y, z] = this.embed(point);
    const found: { index: number; square: number }[] = [];
    const byDistance = (a: { square: number }, b: { square: number }): number =>
      a.square - b.square;
    let limit = (this.chordOf(radius) * (1 + 1e-12)) ** 2;
    for (let at = 0; at < positions.length; at += 3) {
      const square =
        (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2;
      if (square > limit || found.push({ index: at / 3, square }) < 2 * count + 8) continue;
      found.sort(byDistance).length = count;
      limit = found[count - 1].square;
    }
    const best = found.sort(byDistance).slice(0, count);
    return best.map(({ index, square }) => ({ index, distance: Math.sqrt(square) }));
  }

  private embed({ x, y }: Point): number[] {
    if (!this.geographic) return [x, y, 0];
    const ring = EARTH_RADIUS_KM * Math.cos(y * RADIANS);
    return [
      ring * Math.cos(x * RADIANS),
      ring * Math.sin(x * RADIANS),
      EARTH_RADIUS_KM * Math.sin(y * RADIANS),
    ];
  }

  private chordOf(distance: number): number {
    if (!this.geographic) return distance;
    return 2 * EARTH_RADIUS_KM * Math.sin(Math.min(Math.PI / 2, distance / (2 * EARTH_RADIUS_KM)));
  }
}

/** A function that reads each row's point from two columns. A row may have none. */
export function placeReader(
  table: TableHead,
  axes: readonly number[],
  spelling: NumberSpelling,
): (batch: Batch) => (Point | undefined)[] {
  const geographic = isGeographic(axes.map((c) => table.columns[c]));
  const readers = axes.map((c) => new NumberReader(table, c, spelling));
  return (batch) => {
    const [xs, ys] = axes.map((column, axis) => {
      const [what, most] = axis === 0 ? ["longitude", 360] : ["latitude", 90];
      const values: number[] = [];
      forEachCell(table, batch, column, (cell, r) => {
        values[r] = readers[axis].require(cell);
        if (geographic && Math.abs(values[r]) > most) {
          throw new CellError(
            `${values[r]} is not a ${what} in degrees. Rename the columns if they are planar.`,
          );
        }
      });
      return values;
    });
    return xs.map((x, r) => (Number.isNaN(x + ys[r]) ? undefined : { x, y: ys[r] }));
  };
}
