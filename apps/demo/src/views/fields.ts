import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";

export type View = TemplateResult | typeof nothing;
export type Option = readonly [value: string, text: string];

/** What every control has. Its mistake, or else its hint, is read out with it. */
export interface Labelled {
  readonly id: string;
  readonly label: string;
  readonly hint?: string;
  readonly mistake?: string;
}

export const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

export function noteView({ id, hint, mistake }: Omit<Labelled, "label">): View {
  return mistake
    ? html`<p id="${id}-note" class="mistake" role="alert">${mistake}</p>`
    : html`<p id="${id}-note" class="hint">${hint}</p>`;
}

function fieldView(field: Labelled, control: View): View {
  return html`<div class="field">
    <label for=${field.id}>${field.label}</label>${control}${noteView(field)}
  </div>`;
}

export function selectView(
  field: Labelled,
  options: readonly Option[],
  chosen: string,
  choose: (value: string) => void,
): View {
  const items = options.map(
    ([value, text]) =>
      html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`,
  );
  return fieldView(
    field,
    html`<select
      id=${field.id}
      aria-invalid=${Boolean(field.mistake)}
      aria-describedby="${field.id}-note"
      @change=${(event: Event) => choose(valueOf(event))}
    >
      ${items}
    </select>`,
  );
}

export function textView(field: Labelled, value: string, enter: (value: string) => void): View {
  return fieldView(
    field,
    html`<input
      id=${field.id}
      autocomplete="off"
      spellcheck="false"
      aria-invalid=${Boolean(field.mistake)}
      aria-describedby="${field.id}-note"
      .value=${value}
      @change=${(event: Event) => enter(valueOf(event))}
    />`,
  );
}

export function checkboxView(
  field: Labelled,
  checked: boolean,
  tick: (checked: boolean) => void,
): View {
  return html`<div class="field check">
    <label>
      <input
        id=${field.id}
        type="checkbox"
        aria-describedby="${field.id}-note"
        .checked=${live(checked)}
        @change=${({ target }: Event) => tick((target as HTMLInputElement).checked)}
      />${field.label}
    </label>
    ${noteView(field)}
  </div>`;
}

/** The files of an input, which is emptied so that a corrected file can be chosen again. */
export function takeFiles({ target }: Event): File[] {
  const input = target as HTMLInputElement;
  const files = Array.from(input.files ?? []);
  input.value = "";
  return files;
}

export function fileView(
  field: Labelled,
  file: File | undefined,
  choose: (file: File | undefined) => void,
): View {
  return fieldView(
    field,
    html`<div class="file">
      <span class="button"
        ><span>${file?.name ?? "Choose a file…"}</span
        ><input
          id=${field.id}
          type="file"
          title=""
          aria-invalid=${Boolean(field.mistake)}
          aria-describedby="${field.id}-note"
          @change=${(event: Event) => choose(takeFiles(event)[0] ?? file)}
      /></span>
      ${file ? html`<button type="button" @click=${() => choose(undefined)}>Remove</button>` : nothing}
    </div>`,
  );
}

export function warningsView(warnings: readonly string[]): View {
  if (warnings.length === 0) return nothing;
  return html`<ul class="warnings" aria-label="Warnings">
    ${warnings.map((warning) => html`<li>${warning}</li>`)}
  </ul>`;
}
