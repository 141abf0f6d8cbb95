import { RADIANS, type Point } from "./geometry.js";

const EARTH_RADIUS_KM = 6371.0088;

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
