import { counted } from "@slowvary/problem";
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { isFeature, roleOf } from "../form/choices.js";
import type { Form } from "../form/form.js";
import type { ColumnPreview, Preview } from "../worker/preview.js";
import { noteView, valueOf, type View } from "./fields.js";
import { showNumber } from "./numbers.js";

/** How each column was read, and whether it is a feature. */
export function columnsView(form: Form, { columns, sampled, rows }: Preview): View {
  const count = columns.filter((column) => isFeature(column, form.choices)).length;
  const mistake = form.mistakes.features;
  const judged = sampled < rows ? `In the first ${counted(sampled, "row")}` : "Found";
  const tickNone = (): void =>
    form.choose({ ticked: new Map(columns.map(({ name }) => [name, false])) });
  return html`<div class="columns">
    <div class="actions">
      <b id="features-label">Features</b>
      <span class="hint">${count} of ${columns.length} ticked</span>
      <button type="button" class="link" @click=${tickNone}>Clear all</button>
      <button type="button" class="link" @click=${() => form.choose({ ticked: new Map() })}>
        Reset
      </button>
    </div>
    ${noteView({ id: "features", mistake })}
    <div
      id="features"
      class="scroller"
      role="group"
      tabindex="0"
      aria-labelledby="features-label"
      aria-describedby="features-note"
      aria-invalid=${Boolean(mistake)}
    >
      <table>
        <thead>
          <tr>
            ${["Column", "Read as", "First values", judged].map((name) => html`<th scope="col">${name}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${columns.map((column) => rowView(form, column))}
        </tbody>
      </table>
    </div>
  </div>`;
}

function rowView(form: Form, column: ColumnPreview): View {
  const { name, first } = column;
  const role = roleOf(name, form.choices);
  const tick = ({ target }: Event): void => {
    const { checked } = target as HTMLInputElement;
    form.choose({ ticked: new Map(form.choices.ticked).set(name, checked) });
  };
  return html`<tr>
    <th scope="row">
      <label>
        <input
          type="checkbox"
          .checked=${live(isFeature(column, form.choices))}
          ?disabled=${role !== undefined}
          @change=${tick}
        /><span>${name}</span>${role ? html` <small class="tag">${role}</small>` : nothing}
      </label>
    </th>
    <td>${column.kind === "number" && !role ? kindView(form, name) : KINDS[column.kind]}</td>
    <td class="cells">${first.map((cell) => html`<code>${cell || "\u00a0"}</code>`)}</td>
    <td>${findings(column)}</td>
  </tr>`;
}

const KINDS: Record<ColumnPreview["kind"], string> = {
  number: "numbers",
  text: "categories",
  date: "dates or times",
  boolean: "yes or no",
  empty: "empty",
};

function kindView(form: Form, name: string): View {
  const choose = (event: Event): void => {
    const others = [...form.choices.categorical].filter((other) => other !== name);
    form.choose({ categorical: new Set(valueOf(event) === "text" ? [...others, name] : others) });
  };
  const chosen = form.choices.categorical.has(name) ? "text" : "number";
  return html`<select aria-label="Read ${name} as" @change=${choose}>
    ${(["number", "text"] as const).map(
      (kind) =>
        html`<option value=${kind} .selected=${live(kind === chosen)}>${KINDS[kind]}</option>`,
    )}
  </select>`;
}

function findings({ kind, usual, mean, levels, missing }: ColumnPreview): string {
  return [
    !usual && (kind === "number" || kind === "text") && "looks like an identifier",
    mean !== undefined && kind !== "date" && `mean ${showNumber(mean)}`,
    levels !== undefined && counted(levels, "level"),
    missing > 0 && `${showNumber(missing, 21)} missing`,
  ]
    .filter(Boolean)
    .join(", ");
}
