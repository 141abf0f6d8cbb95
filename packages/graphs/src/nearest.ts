import { around } from "geokdbush";
import KDBush from "kdbush";
import { RADIANS, type Point } from "./geometry.js";

const EARTH_RADIUS_KM = 6371.0088;
/** Searches here want a handful of points, for which small leaves are quicker than the default 64. */
const LEAF_SIZE = 16;
/** A search reaches this much further, in proportion and in km, so that rounding loses no tie. */
const SLACK = 1e-5;

/** A point in a space where the straight line orders distances rightly: on the globe, the chord. */
type Position = readonly [number, number, number];

/**
 * Finds the nearest of some points. A k-d tree gives the candidates, which are then ranked here, so
 * that the answer does not depend on the shape of the tree.
 */
export class NearestPoints {
  private readonly positions: readonly Position[];
  private readonly tree: KDBush;
  /** Where a search on the plane starts: a distance within which few points lie. */
  private readonly firstReach: number;

  constructor(
    points: readonly Point[],
    private readonly geographic: boolean,
  ) {
    this.positions = points.map((point) => this.embed(point));
    this.tree = new KDBush(points.length, LEAF_SIZE);
    for (const position of this.positions) this.tree.add(...this.keyOf(position));
    this.tree.finish();
    const steps = [medianStep(points.map(({ x }) => x)), medianStep(points.map(({ y }) => y))];
    this.firstReach = Math.min(...steps);
  }

  /** The `count` nearest points, none beyond `radius`, nearest first. Ties go to the lower index. */
  nearest(point: Point, count: number, radius = Infinity): { index: number; distance: number }[] {
    const from = this.embed(point);
    const enough = count < this.positions.length ? this.reachOf(from, count) : Infinity;
    const limit = (this.chordOf(radius) * (1 + 1e-12)) ** 2;
    return this.within(from, Math.min(radius, enough))
      .map((index) => ({ index, square: squareBetween(this.positions[index], from) }))
      .filter(({ square }) => square <= limit)
      .sort((a, b) => a.square - b.square || a.index - b.index)
      .slice(0, count)
      .map(({ index, square }) => ({ index, distance: Math.sqrt(square) }));
  }

  /** A distance within which `count` points lie, and not many more. */
  private reachOf(from: Position, count: number): number {
    const [x, y] = this.keyOf(from);
    if (this.geographic) {
      const last = this.positions[around(this.tree, x, y, count).at(-1)!];
      const halfChord = Math.sqrt(squareBetween(last, from)) / (2 * EARTH_RADIUS_KM);
      return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, halfChord));
    }
    // On the plane, kdbush searches by radius only.
    let reach = this.firstReach;
    while (reach < Infinity && this.tree.within(x, y, reach).length < count) reach *= 2;
    return reach;
  }

  /** The points within `reach`, and perhaps a few just beyond. */
  private within(from: Position, reach: number): number[] {
    const [x, y] = this.keyOf(from);
    if (!this.geographic) return this.tree.within(x, y, reach * (1 + SLACK));
    const km = reach * (1 + SLACK) + SLACK;
    // geokdbush misreads a distance of more than half the globe, which is π radii.
    return km < 3 * EARTH_RADIUS_KM
      ? around(this.tree, x, y, Infinity, km)
      : [...this.positions.keys()];
  }

  /** The tree's coordinates. On the globe, geokdbush needs a longitude from −180 to 180. */
  private keyOf([x, y, z]: Position): [number, number] {
    if (!this.geographic) return [x, y];
    return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
  }

  private embed({ x, y }: Point): Position {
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

function squareBetween(a: Position, b: Position): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

/** The median step between distinct values, which no outlier sways. Infinity if there is none. */
function medianStep(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  const steps = sorted
    .subarray(1)
    .map((value, k) => value - sorted[k])
    .filter((step) => step > 0);
  return steps.sort()[steps.length >> 1] ?? Infinity;
}
