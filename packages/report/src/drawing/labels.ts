import * as Plot from "@observablehq/plot";
import { shorten, textWidth } from "../text.js";
import type { Sheet } from "./map.js";

/** With more vertices, the few labels that fit would be a random choice. */
const MOST_LABELS = 60;
const FONT_SIZE = 10;

/** A centre and half-sizes. */
interface Box {
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

function overlap(a: Box, b: Box): boolean {
  return Math.abs(a.x - b.x) < a.w + b.w && Math.abs(a.y - b.y) < a.h + b.h;
}

/** Each vertex's label beside its dot, on the first side where it covers nothing; or not at all. */
export function labelMark(labels: readonly string[], sheet: Sheet): Plot.Markish {
  const { points, radius, width, height, outlines } = sheet;
  if (labels.length > MOST_LABELS || outlines) return null;
  const taken: Box[] = points.flatMap((point) =>
    point ? [{ x: point[0], y: point[1], w: radius - 1, h: radius - 1 }] : [],
  );
  const free = (box: Box): boolean =>
    Math.abs(box.x - width / 2) + box.w <= width / 2 &&
    Math.abs(box.y - height / 2) + box.h <= height / 2 &&
    !taken.some((other) => overlap(box, other));
  const placed = points.flatMap((point, t) => {
    if (!point) return [];
    const text = shorten(labels[t], 110);
    const [w, h] = [(textWidth(text) * FONT_SIZE) / 24, FONT_SIZE / 2];
    const [dx, dy] = [w + radius + 1, h + radius + 1];
    const sides = [
      [dx, 0],
      [-dx, 0],
      [0, -dy],
      [0, dy],
    ];
    const box = sides.map(([x, y]) => ({ x: point[0] + x, y: point[1] + y, w, h })).find(free);
    if (box) taken.push(box);
    return box ? [{ ...box, text }] : [];
  });
  return Plot.text(placed, { x: "x", y: "y", text: "text", fontSize: FONT_SIZE });
}
