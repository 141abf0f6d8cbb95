import * as Plot from "@observablehq/plot";
import { printable } from "@slowvary/problem";

export interface PictureOptions {
  readonly document: Document;
  /** In pixels, from 280. Default 720. */
  readonly width?: number;
}

export type Child = Node | string | null | undefined | false;

export const FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, Arial, sans-serif";
const GUTTER = 20;
const NOTE = "margin:4px 0;opacity:0.8;break-inside:avoid";
const ROW = `display:flex;flex-wrap:wrap;align-items:flex-start;gap:4px ${GUTTER}px;margin:4px 0;break-inside:avoid`;

/** Makes elements in a document. Strings become text nodes, so nothing is ever parsed as markup. */
export class Canvas {
  readonly document: Document;
  readonly width: number;

  constructor({ document, width = 720 }: PictureOptions) {
    this.document = document;
    this.width = Math.max(280, Math.floor(width));
  }

  element(tag: string, children: readonly Child[], style?: string): HTMLElement {
    const element = this.document.createElement(tag);
    if (style) element.style.cssText = style;
    element.append(...children.filter((child): child is Node | string => Boolean(child)));
    return element;
  }

  /** An SVG that shrinks with its container. `label` says what it shows, for a screen reader. */
  plot(label: string, options: Plot.PlotOptions): Element {
    const { document, width } = this;
    const svg = Plot.plot({ document, width, ...options, figure: false }) as SVGSVGElement;
    // Each plot's own style sheet would be refused by a page with a strict policy.
    svg.querySelector("style")?.remove();
    svg.removeAttribute("class");
    svg.style.cssText = "display:block;max-width:100%;height:auto;break-inside:avoid";
    svg.setAttribute("font-family", FONT);
    svg.setAttribute("font-size", "12");
    // A polygon's holes are holes, whichever way its rings turn.
    svg.setAttribute("fill-rule", "evenodd");
    svg.setAttribute("role", "img");
    svg.setAttribute("aria-label", label);
    return svg;
  }

  figure(children: readonly Child[]): HTMLElement {
    return this.element(
      "figure",
      children,
      `margin:0;font:13px/1.4 ${FONT};overflow-wrap:anywhere`,
    );
  }

  /** Content that is shown on request. */
  folded(summary: string, content: readonly Child[]): HTMLElement {
    return this.element("details", [this.element("summary", [summary]), ...content]);
  }

  /** A name that, if it must be broken, breaks after its marks rather than within a word. */
  breakable(name: string): Child[] {
    const parts = printable(name).split(/(?<=[_:=./])/);
    return parts.flatMap((part, k) => [k > 0 && this.element("wbr", []), part]);
  }

  /** Sentences whose flags and dates stay whole, though a browser may break after any hyphen. */
  prose(text: string): Child[] {
    return text
      .split(/(--[a-z][a-z-]{1,20}|\b\d{4}-\d\d-\d\d\b)/)
      .map((part, k) => (k % 2 ? this.element("span", [part], "white-space:nowrap") : part));
  }

  /** Words above a picture, which stay on its printed page. */
  note(text: string): HTMLElement {
    return this.element("div", [text], `${NOTE};break-after:avoid`);
  }

  /** Words below a picture. */
  footnote(text: string): HTMLElement {
    return this.element("div", [text], `${NOTE};break-before:avoid`);
  }

  /** Keys side by side, on as many lines as they need. In print they stay with what follows. */
  row(children: readonly Child[]): HTMLElement {
    return this.element("div", children, `${ROW};break-after:avoid`);
  }

  /** Panels, a line at a time, so that a printed page can end between two lines. */
  lines(panels: readonly Child[]): HTMLElement[] {
    const columns = this.columns(panels.length);
    return Array.from({ length: Math.ceil(panels.length / columns) }, (_, k) =>
      this.element("div", panels.slice(k * columns, (k + 1) * columns), ROW),
    );
  }

  /** The canvas of each of several panels in `lines`. */
  panel(count: number): Canvas {
    const width = (this.width + GUTTER) / this.columns(count) - GUTTER;
    return new Canvas({ document: this.document, width });
  }

  private columns(count: number): number {
    return Math.max(1, Math.min(count, Math.floor((this.width + GUTTER) / 320)));
  }
}
