import { counted } from "@slowvary/problem";
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { EXAMPLES } from "../examples/examples.js";
import type { Form } from "../form/form.js";
import { inPageWords } from "../form/messages.js";
import { widthCaution } from "../form/mistakes.js";
import type { Page } from "../page.js";
import type { Preview } from "../worker/preview.js";
import { columnsView } from "./columns.js";
import { checkboxView, noteView, takeFiles, warningsView, type View } from "./fields.js";
import { questionView, readingView } from "./question.js";

const SEPARATORS: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
};

const AUTO = {
  id: "auto",
  label: "Try curves, calendar terms and a logarithm",
  hint: "Held-out error decides, as with --auto. Without this, every effect is a straight line.",
};

/** Where the data comes from, and what is asked of it. */
export function dataView(page: Page): View {
  const { form } = page;
  const examples = EXAMPLES.map(
    (example) =>
      html`<button
        class="source"
        aria-pressed=${example === form.example}
        @click=${() => page.openExample(example)}
      >
        <b>${example.name}</b> <span>${example.about}</span>
      </button>`,
  );
  return html`<section
    id="data"
    class="card"
    aria-label="Data"
    aria-busy=${form.opening !== undefined}
  >
    <div class="sources">
      ${examples}
      <label class="source own ${page.dragging ? "dragging" : ""}">
        <b>Drop your own file, or choose one</b>
        <span>CSV, xlsx, Parquet or a zipped shapefile. It never leaves your computer.</span>
        <input
          id="files"
          type="file"
          title=""
          multiple
          aria-invalid=${Boolean(form.mistakes.files)}
          aria-describedby="files-note"
          @change=${(event: Event) => page.openFiles(takeFiles(event))}
        />
      </label>
    </div>
    ${noteView({ id: "files", mistake: form.mistakes.files })}
    ${form.preview ? setupView(page, form.preview) : html`<p class="hint">${opening(form)}</p>`}
  </section>`;
}

const opening = (form: Form): string | undefined => form.opening && `Opening ${form.opening}…`;

function setupView(page: Page, preview: Preview): View {
  const { form, session } = page;
  const submit = (event: Event): void => {
    event.preventDefault();
    void page.fit();
  };
  const toggle = ({ target }: Event): void => {
    form.expanded = (target as HTMLDetailsElement).open;
  };
  const caution = widthCaution(form.choices, preview.columns);
  const stale = form.edited && session.model;
  return html`<details id="setup" .open=${live(form.expanded)} @toggle=${toggle}>
    <summary>
      <b>Columns and graph</b> <span id="reading">${opening(form) ?? howRead(form, preview)}</span>
    </summary>
    <form novalidate @submit=${submit}>
      ${form.example ? html`<p class="hint">${form.example.credit}</p>` : nothing}
      ${warningsView(preview.warnings.map((warning) => inPageWords(warning)))}
      ${questionView(form, preview)}
      ${checkboxView(AUTO, form.choices.auto, (auto) => form.choose({ auto }))}
      ${columnsView(form, preview)} ${readingView(form, preview)}
      <div class="actions submit">
        <button class="primary">Fit</button>
        <span id="before-fit" class=${caution ? "caution" : "hint"} role="status">
          ${stale ? "The model below is of your earlier choices." : caution ? "" : "The budgets and weights are tuned on held-out rows."}
          ${caution}
        </span>
      </div>
    </form>
  </details>`;
}

function howRead({ files }: Form, { rows, complete, columns, separator }: Preview): string {
  const more = files.length > 1 ? ` and ${counted(files.length - 1, "more file")}` : "";
  const size = `${complete ? "" : "over "}${counted(rows, "row")}, ${counted(columns.length, "column")}`;
  const split = separator ? `, separated by ${SEPARATORS[separator] ?? separator}` : "";
  return `${files[0].name}${more}: ${size}${split}`;
}
