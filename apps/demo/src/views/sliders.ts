import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Session } from "../fitting/session.js";
import { checkValue, moved, positionOf, slidersFor, type Slider } from "../fitting/sliders.js";
import { sameValues, type Start } from "../fitting/study.js";
import { noteView, valueOf, type View } from "./fields.js";

/** Text that was typed in a slider's box and refused. It stays until the values next change. */
let refused: { knob: string; text: string; mistake: string; values: object } | undefined;

export function slidersView(session: Session, changed: () => void): View {
  const { start } = session;
  if (!start) return html`<p class="hint">The sliders appear once there is a model.</p>`;
  const sliders = slidersFor(session.solver.method, start.model);
  const same = sameValues(start.values, start.tuned);
  const origin = start.untuned
    ? `Not tuned. ${start.untuned}`
    : start.model.status === "cancelled"
      ? "The best values tried before you stopped."
      : "Tuned on held-out rows.";
  return html`<div class="sliders">
      ${sliders.map((slider) => sliderView(session, start, slider, changed))}
    </div>
    <div class="actions">
      <button aria-disabled=${same} @click=${() => same || session.setValues(start.tuned)}>
        Reset sliders
      </button>
      ${same ? html`<span class="hint">${origin}</span>` : nothing}
    </div>`;
}

function sliderView(session: Session, start: Start, slider: Slider, changed: () => void): View {
  const { knob, label, stops } = slider;
  const value = start.values[knob]!;
  const text = String(Number(value.toPrecision(Number.isInteger(value) ? 16 : 4)));
  const wrong = refused?.knob === knob && refused.values === start.values ? refused : undefined;
  const set = (next: number): void => session.setValues(moved(start.values, knob, next));
  const type = (event: Event): void => {
    const typed = valueOf(event);
    const number = typed.trim() === "" ? NaN : Number(typed);
    const mistake = checkValue(knob, number);
    if (!mistake) return set(number);
    refused = { knob, text: typed, mistake, values: start.values };
    changed();
  };
  return html`<div class="slider">
    <label for=${knob}>${label} <code>${knob}</code></label>
    <input
      id=${knob}
      type="range"
      max=${stops.length - 1}
      aria-valuetext=${text}
      .value=${live(String(positionOf(slider, value)))}
      @input=${(event: Event) => set(stops[Number(valueOf(event))])}
    />
    <input
      id="${knob}-value"
      inputmode="decimal"
      autocomplete="off"
      aria-label="Value of ${knob}"
      aria-invalid=${Boolean(wrong)}
      aria-describedby="${knob}-note"
      .value=${wrong?.text ?? text}
      @change=${type}
    />
    ${noteView({ id: knob, mistake: wrong?.mistake })}
  </div>`;
}
