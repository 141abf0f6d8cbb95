import Flatbush from "flatbush";
import type { Point } from "./geometry.js";
import { mayBeDegrees } from "./regions.js";

/** A region's sides, each as x, y, x, y, in the order of its corners. */
type Sides = Float64Array;
type Box = readonly [left: number, bottom: number, right: number, top: number];

/** The rounding of a reprojection, in proportion to the largest coordinate. */
const NOISE = 1e-11;
/** However few decimals a map has, a gap of more than this share of a side is a real one. */
const WIDEST_GAP = 1e-3;
/** Maps that are cut at the antimeridian often stop this many degrees short of it. */
const SEAM = 2e-4;

/** Finds the regions that touch: at a corner, along a side, or by crossing each other's border. */
export class Borders {
  private readonly sides: Sides[];
  private readonly boxes: Box[];
  private readonly regions: Flatbush;
  /** Of each region's sides, made when first needed. */
  private readonly trees: Flatbush[] = [];
  /** The shifts in x under which a point is itself. */
  private readonly turns: readonly number[];
  private readonly noise: number;
  /** How far rounding to the map's decimals can have moved a corner from the side it lay on. */
  private readonly rounding: number;

  /** `shapes` has each region's rings. Each must have a corner. */
  constructor(shapes: readonly (readonly (readonly Point[])[])[]) {
    const corners = (test: (corner: Point) => boolean): boolean =>
      shapes.every((rings) => rings.every((ring) => ring.every(test)));
    const isGlobe = corners(mayBeDegrees);
    this.sides = shapes.map((rings) => sidesOf(rings, isGlobe));
    this.boxes = this.sides.map((sides) => boxOf(sides));
    this.regions = treeOf(this.boxes.length, (r) => this.boxes[r]);
    const { minX, minY, maxX, maxY } = this.regions;
    this.turns = isGlobe && maxX - minX >= 360 ? [0, 360, -360] : [0];
    this.noise = NOISE * Math.max(-minX, -minY, maxX, maxY);
    const step = [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8].find((unit) =>
      corners(({ x, y }) => isMultiple(x, unit) && isMultiple(y, unit)),
    );
    this.rounding = 0.99 * (step ?? 0);
  }

  /** The earlier regions that touch region r, in the order in which its border meets them. */
  touching(r: number, isWanted: (other: number) => boolean): number[] {
    const met = new Map<number, number>();
    for (const turn of this.turns) {
      for (const other of this.regions.search(...this.around(this.boxes[r], turn))) {
        if (other >= r || met.has(other) || !isWanted(other)) continue;
        const corner = this.firstContact(r, other, turn);
        if (corner !== undefined) met.set(other, corner);
      }
    }
    return [...met.keys()].sort((a, b) => met.get(a)! - met.get(b)! || a - b);
  }

  /** The index of r's first corner at or after a point where, shifted, it touches the other. */
  private firstContact(r: number, other: number, turn: number): number | undefined {
    const [own, theirs] = [this.sides[r], this.sides[other]];
    const near = this.treeFor(r).search(...this.around(this.boxes[other], -turn));
    for (const s of Uint32Array.from(near).sort()) {
      const a = { x: own[4 * s] + turn, y: own[4 * s + 1] };
      const b = { x: own[4 * s + 2] + turn, y: own[4 * s + 3] };
      let corner: number | undefined;
      for (const t of this.treeFor(other).search(...this.around(boxOf(own, s, s + 1), turn))) {
        const c = { x: theirs[4 * t], y: theirs[4 * t + 1] };
        const d = { x: theirs[4 * t + 2], y: theirs[4 * t + 3] };
        if (this.liesOn(a, c, d)) return s;
        const meets = this.liesOn(b, c, d) || this.liesOn(c, a, b) || this.liesOn(d, a, b);
        if (meets || (straddles(a, b, c, d) && straddles(c, d, a, b))) corner = s + 1;
      }
      if (corner !== undefined) return corner;
    }
    return undefined;
  }

  private liesOn(p: Point, a: Point, b: Point): boolean {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const square = dx * dx + dy * dy;
    const along = Math.min(1, Math.max(0, ((p.x - a.x) * dx + (p.y - a.y) * dy) / square || 0));
    const gap = Math.hypot(p.x - a.x - along * dx, p.y - a.y - along * dy);
    return gap <= this.noise + Math.min(this.rounding, WIDEST_GAP * Math.sqrt(square));
  }

  private around([left, bottom, right, top]: Box, turn: number): Box {
    const reach = this.noise + this.rounding;
    return [left + turn - reach, bottom - reach, right + turn + reach, top + reach];
  }

  private treeFor(r: number): Flatbush {
    const sides = this.sides[r];
    return (this.trees[r] ??= treeOf(sides.length / 4, (s) => boxOf(sides, s, s + 1)));
  }
}

function isMultiple(value: number, unit: number): boolean {
  return Math.abs(value - Math.round(value / unit) * unit) <= 1e-15 * Math.abs(value);
}

/** Whether c and d are on opposite sides of the line through a and b, by more than rounding. */
function straddles(a: Point, b: Point, c: Point, d: Point): boolean {
  const sideOf = ({ x, y }: Point): number => {
    const [left, right] = [(b.x - a.x) * (y - a.y), (b.y - a.y) * (x - a.x)];
    return Math.abs(left - right) > 1e-9 * Math.abs(left + right) ? Math.sign(left - right) : 0;
  };
  return sideOf(c) * sideOf(d) < 0;
}

function sidesOf(rings: readonly (readonly Point[])[], isGlobe: boolean): Sides {
  const sides = new Float64Array(4 * rings.reduce((sum, { length }) => sum + length, 0));
  const east = ({ x }: Point): number =>
    isGlobe && Math.abs(Math.abs(x) - 180) < SEAM ? 180 * Math.sign(x) : x;
  let at = 0;
  for (const ring of rings) {
    ring.forEach((corner, k) => {
      const next = ring[(k + 1) % ring.length];
      const [from, to] = [east(corner), east(next)];
      // A side from 179° to −179° goes the short way.
      const jumps =
        isGlobe && from * to < 0 && Math.abs(to - from) > 300 && Math.abs(to - from) < 360;
      sides[at++] = from;
      sides[at++] = corner.y;
      sides[at++] = jumps ? to + 360 * Math.sign(from) : to;
      sides[at++] = next.y;
    });
  }
  return sides;
}

/** Around some of the sides, by default all. */
function boxOf(sides: Sides, from = 0, to = sides.length / 4): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let k = 4 * from; k < 4 * to; k += 2) {
    left = Math.min(left, sides[k]);
    right = Math.max(right, sides[k]);
    bottom = Math.min(bottom, sides[k + 1]);
    top = Math.max(top, sides[k + 1]);
  }
  return [left, bottom, right, top];
}

function treeOf(size: number, boxAt: (item: number) => Box): Flatbush {
  const tree = new Flatbush(size);
  for (let item = 0; item < size; item++) tree.add(...boxAt(item));
  tree.finish();
  return tree;
}
