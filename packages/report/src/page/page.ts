import { Model, type ModelData } from "@slowvary/model";
import { mention, vertexNoun } from "@slowvary/model/core";
import { checkOptionNames, counted, InputError, printable, quote } from "@slowvary/problem";
import { Canvas } from "../drawing/canvas.js";
import { sentences } from "../sentences.js";
import { sectionsOf, type Section } from "./sections.js";
import { PAGE_WIDTH, STYLE } from "./style.js";

export interface ReportOptions {
  /** The heading. Default: the target and the vertex column. */
  readonly title?: string;
}

/** A second line of defence: whatever the page held, it could neither run nor fetch anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

export function renderPage(document: Document, data: ModelData, options: ReportOptions): string {
  const model = data instanceof Model ? data : Model.load(data);
  const canvas = new Canvas({ document, width: PAGE_WIDTH });
  const heading = canvas.element("h1", [titleOf(model, options)]);
  const [, accuracy, features] = sentences(model);
  const lead = canvas.element("p", [features]);
  lead.className = "lead";
  const main = canvas.element("main", [
    heading,
    lead,
    canvas.element("p", [accuracy]),
    warningLink(canvas, model),
    ...sectionsOf(canvas, model).map((section) => sectionElement(canvas, section)),
  ]);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="slowvary">
<link rel="icon" href="data:,">
<title>${heading.innerHTML}</title>
<style>${STYLE}</style>
</head>
<body>
${main.outerHTML}
</body>
</html>
`;
}

function titleOf(model: ModelData, options: ReportOptions): string {
  checkOptionNames(options, ["title"]);
  const { title = "" } = options;
  if (typeof title !== "string")
    throw new InputError(`title must be text, but is ${quote(title)}.`);
  const by = model.vertices.length > 1 ? ` by ${vertexNoun(model)}` : "";
  return printable(title.trim()) || `A model of ${mention(model.target, 56)}${by}`;
}

/** The warnings follow the answer, but a reader should know of them first. */
function warningLink(canvas: Canvas, { warnings }: ModelData): Element | null {
  if (warnings.length === 0) return null;
  const link = canvas.element("a", [counted(warnings.length, "warning")]);
  link.setAttribute("href", "#warnings");
  return canvas.element("p", ["The fit gave ", link, ", listed below."]);
}

function sectionElement(canvas: Canvas, [heading, ...content]: Section): Element | null {
  if (!content.some(Boolean)) return null;
  const section = canvas.element("section", [
    canvas.element("h2", [heading]),
    ...content.map((part) =>
      typeof part === "string" ? canvas.element("p", canvas.prose(part)) : part,
    ),
  ]);
  if (heading === "Warnings") section.id = "warnings";
  // Kept whole, a tall section would leave most of the page before it blank.
  const heights = Array.from(section.querySelectorAll("svg"), (svg) =>
    Number(svg.getAttribute("height")),
  );
  const tall =
    heights.reduce((a, b) => a + b, 24 * section.querySelectorAll("tr, li, dd").length) > 640;
  if (tall) section.className = "long";
  return section;
}
