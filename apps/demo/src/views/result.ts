import { html, noChange, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { ModelData } from "slowvary";
import { DOWNLOADS, save } from "../downloads.js";
import type { Session } from "../fitting/session.js";
import { inPageWords } from "../form/messages.js";
import type { Page } from "../page.js";
import { comparisonView } from "./comparison.js";
import { controlsView } from "./controls.js";
import { warningsView, type View } from "./fields.js";
import { answerView, detailViews, heatMapsView, progressView, sentencesView } from "./pictures.js";
import { figuresView, gapView, statusView, tuningView } from "./status.js";

/** The model on show. Its controls follow the heat map, so that a phone shows both at once. */
export function resultView(page: Page): View {
  const { session, width, form } = page;
  const { model, kept, fault, activity, study } = session;
  const title = study?.source.question ?? (model ? `A model of ${model.target}` : "The model");
  const waiting =
    activity === "idle" && form.expanded ? "Choose what to predict, and press Fit." : "";
  // Progress arrives many times a second, and must not redraw the pictures that it leaves alone.
  const heatMaps = guard(
    [model, kept, width],
    () => model && heatMapsView(model, kept, study?.source.truth, width),
  );
  return html`<section
    id="result"
    class="card"
    tabindex="-1"
    aria-labelledby="title"
    data-activity=${activity}
  >
    <h2 id="title">${title}</h2>
    ${statusView(session)} ${figuresView(session)} ${tuningView(session)} ${gapView(session)}
    ${fault ? html`<p class="mistake" role="alert">${inPageWords(fault)}</p>` : nothing}
    <div id="pictures" class="pictures">
      ${model ? heatMaps : html`<p class="empty">${waiting}</p>`}
    </div>
    ${controlsView(page)}
    <div id="details" class="pictures">${model ? detailsView(session, model, width) : nothing}</div>
  </section>`;
}

function detailsView(session: Session, model: ModelData, width: number): View {
  const { kept, activity, study } = session;
  const warnings = study?.warningsOf(model) ?? [];
  // These take longer to draw than a sketch takes to fit, so they wait for the slider to rest.
  const pictures =
    activity === "sketching"
      ? noChange
      : html`${guard([model, width], () => detailViews(model, width))}
        ${progressView(session, width)}`;
  return html`${actionsView(session, model)} ${kept ? comparisonView(model, kept) : nothing}
  ${warningsView(warnings.map((warning) => inPageWords(warning)))}
  ${guard([model], () => answerView(model))} ${pictures}
  ${guard([model], () => sentencesView(model))}`;
}

function actionsView(session: Session, model: ModelData): View {
  const { kept } = session;
  const downloads = DOWNLOADS.map(
    (download) =>
      html`<button
        title=${download.name}
        aria-label="Download ${download.label.toLowerCase()}"
        @click=${() => save(download, model).catch((error: Error) => session.report(error))}
      >
        ${download.label}
      </button>`,
  );
  return html`<div class="toolbar">
    <button id="keep" @click=${() => session.keep(kept ? undefined : model)}>
      ${kept ? "Stop comparing" : "Keep this fit to compare"}
    </button>
    <div class="actions"><span class="hint">Download</span>${downloads}</div>
  </div>`;
}
