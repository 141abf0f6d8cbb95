import * as Plot from "@observablehq/plot";
import { extent } from "../effects.js";
import { shorten, textWidth } from "../text.js";
import type { Point, Sheet } from "./positions.js";

/** With more vertices, the few labels that fit would be a random choice. */
const MOST_LABELS = 60;
const FONT_SIZE = 10;

/** Keeps a label readable over an edge or a dark polygon, and lets the hover through. */
const HALO = {
  ...{ fill: "#1c1e21", stroke: "white", strokeWidth: 2.5, strokeOpacity: 0.85 },
  pointerEvents: "none",
};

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

/** Whether a box is no larger than a shape's own bounding box. */
function fitsIn(rings: readonly (readonly Point[])[], { w, h }: Box): boolean {
  const [width, height] = [0, 1].map((k) => {
    const [low, high] = extent(rings.flat().map((point) => point[k]));
    return high - low;
  });
  return 2 * w + 4 <= width && 2 * h + 4 <= height;
}

/** Each label in its polygon, or beside its dot on the first side where it covers nothing; or not at all. */
export function labelMark(labels: readonly string[], sheet: Sheet): Plot.Markish {
  const { points, radius, width, height, outlines } = sheet;
  if (labels.length > MOST_LABELS) return null;
  const taken: Box[] = points.flatMap((point, t) =>
    point && !outlines?.[t].length
      ? [{ x: point[0], y: point[1], w: radius - 1, h: radius - 1 }]
      : [],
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
    const rings = outlines?.[t] ?? [];
    const box = (rings.length > 0 ? [[0, 0]] : sides)
      .map(([x, y]) => ({ x: point[0] + x, y: point[1] + y, w, h }))
      .find((box) => free(box) && (rings.length === 0 || fitsIn(rings, box)));
    if (box) taken.push(box);
    return box ? [{ ...box, text }] : [];
  });
  return Plot.text(placed, { x: "x", y: "y", text: "text", fontSize: FONT_SIZE, ...HALO });
}
