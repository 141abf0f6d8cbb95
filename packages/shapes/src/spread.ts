import type { HeldColumn, Shape } from "@slowvary/statistics";

const BINS = 24;

/** The shape with the share of the rows at each level, or in equal steps along its range. */
export function withSpread(shape: Shape, { values }: HeldColumn): Shape {
  const isText = "levels" in shape;
  const [low, high] = isText ? [0, shape.levels.length] : [shape.x[0], shape.x[shape.x.length - 1]];
  const counts = new Array<number>(isText ? high : BINS).fill(0);
  const width = (high - low) / counts.length || 1;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    counts[Math.max(0, Math.min(counts.length - 1, Math.floor((value - low) / width)))]++;
  }
  return {
    ...shape,
    shares: counts.map((count) => Number((count / values.length).toPrecision(3))),
  };
}
