import { render } from "lit-html";
import { EXAMPLES } from "./examples/examples.js";
import { Page } from "./page.js";
import { dataView } from "./views/data.js";
import { resultView } from "./views/result.js";

const main = document.querySelector("main")!;
const page = new Page(drawSoon);
let scheduled = false;
let tick: ReturnType<typeof setTimeout> | undefined;

/** However many things change in a frame, the page is drawn once. */
function drawSoon(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    render([dataView(page), resultView(page)], main);
    sizes.observe(main.querySelector("#pictures")!);
    moveFocus();
    keepTime();
  });
}

/** A trial can take seconds, and the clock must not stand still meanwhile. */
function keepTime(): void {
  clearTimeout(tick);
  if (page.session.activity !== "idle") tick = setTimeout(drawSoon, 200);
}

function moveFocus(): void {
  const element = page.focus && main.querySelector<HTMLElement>(page.focus);
  page.focus = undefined;
  if (!element) return;
  element.closest("details")?.setAttribute("open", "");
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: element.id === "result" ? "start" : "center" });
}

const sizes = new ResizeObserver(([{ contentRect }]) => {
  page.width = Math.floor(contentRect.width);
  drawSoon();
});

/** The whole page takes a dropped file, since a near miss would make the browser leave it. */
function onDrag(event: DragEvent): void {
  const ownField = (event.target as Element).matches?.("form input[type=file]");
  const ours = !ownField && event.dataTransfer?.types.includes("Files") === true;
  page.dragging = ours && event.type === "dragover";
  if (ours) event.preventDefault();
  if (ours && event.type === "drop") void page.openFiles(Array.from(event.dataTransfer!.files));
  drawSoon();
}

for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag);
void page.openExample(EXAMPLES[0]);
