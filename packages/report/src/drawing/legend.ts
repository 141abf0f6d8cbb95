import * as Plot from "@observablehq/plot";
import type { ChangeUnit } from "@slowvary/model/core";
import { distinguishing, widest } from "../text.js";
import type { Canvas } from "./canvas.js";
import type { Colours } from "./colours.js";
import { ratioFormat } from "./ratios.js";

const STEPS = 41;

/** A labelled ramp. Plot's own needs a canvas element, which Node lacks. `unit` is for effects. */
export function colourLegend(canvas: Canvas, colours: Colours, unit?: ChangeUnit): Element {
  const labels = colours.stops.map((unit?.ratio ? ratioFormat : distinguishing)(colours.stops));
  const margin = widest(labels) / 2 + 2;
  const width = Math.min(canvas.width, Math.max(200, labels.length * (2 * margin + 16)));
  const share = (_: unknown, k: number): number => k / (labels.length - 1);
  return canvas.plot(`Colours from ${labels[0]} to ${labels.at(-1)}`, {
    ...{ width, height: 36, axis: null },
    ...{ marginTop: 3, marginBottom: 22, marginLeft: margin, marginRight: margin },
    x: { domain: [0, 1] },
    color: { type: "identity" },
    marks: [
      Plot.rect([...Array(STEPS).keys()], {
        x1: (k) => k / STEPS,
        x2: (k) => (k + 1) / STEPS,
        fill: (k) => colours.of(colours.at(k / (STEPS - 1))),
        shapeRendering: "crispEdges",
      }),
      Plot.tickX(labels, { x: share, strokeOpacity: 0.6, insetTop: 8, insetBottom: -3 }),
      Plot.text(labels, { x: share, frameAnchor: "bottom", dy: 16 }),
    ],
  });
}

/** A sample of a mark, drawn on one datum without positions, and what it means. */
export function key(canvas: Canvas, mark: Plot.Markish, meaning: string): Element {
  const sample = canvas.plot("", { width: 22, height: 16, margin: 0, axis: null, marks: [mark] });
  sample.setAttribute("aria-hidden", "true");
  const flex = "display:flex;align-items:center;gap:5px";
  return canvas.element("span", [canvas.element("span", [sample], "flex:none"), meaning], flex);
}

export const lineSample = (options: Plot.RuleYOptions): Plot.Markish => Plot.ruleY([0], options);
export const dotSample = (options: Plot.DotOptions): Plot.Markish =>
  Plot.dot([0], { frameAnchor: "middle", ...options });
