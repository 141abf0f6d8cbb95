import { counted } from "@slowvary/problem";
import * as pictures from "@slowvary/report/pictures";
import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { ModelData } from "slowvary";
import { recovery, truthAsModel, type Truth } from "../examples/truth.js";
import type { Session } from "../fitting/session.js";
import type { View } from "./fields.js";

/** Two heat maps go side by side from this width, with this much between them. */
const WIDE = 700;
const GUTTER = 24;

/** The model's heat map, beside those of the kept fit and the truth, on one scale. */
export function heatMapsView(
  model: ModelData,
  kept: ModelData | undefined,
  truth: Truth | undefined,
  width: number,
): View {
  const real = truth && truthAsModel(truth, model);
  const others = [["Kept fit", kept] as const, ["The truth", real] as const];
  const panels = [["This fit", model] as const, ...others].filter(([, shown]) => shown);
  const several = panels.length > 1;
  const options = {
    ...(several && pictures.sharedScale(panels.map(([, shown]) => shown!))),
    document,
    width: several && width >= WIDE ? Math.floor((width - GUTTER) / 2) : width,
  };
  const drawn = panels.map(
    ([name, shown]) =>
      html`<section style="width: ${options.width}px" aria-label=${name}>
        ${several ? html`<h3>${name}</h3>` : nothing}
        ${pictures.heatMap(shown!, options) ?? html`<p class="empty">No feature is used.</p>`}
      </section>`,
  );
  return html`<div id="heat-maps" style="column-gap: ${GUTTER}px">${drawn}</div>
    ${real ? recoveryView(real, model) : nothing}`;
}

function recoveryView(truth: ModelData, model: ModelData): View {
  const { real, found, spurious } = recovery(truth, model);
  return html`<p id="recovery">
    This fit finds <b>${found} of the ${counted(real, "true effect")}</b> (a feature at a vertex),
    and ${spurious === 0 ? "no false ones" : counted(spurious, "false one")}.
  </p>`;
}

export function answerView(model: ModelData): View {
  const [, accuracy, features] = pictures.sentences(model);
  return titled(
    "What matters",
    html`<div class="prose"><p>${features} ${accuracy}</p></div>
      ${pictures.whatMatters(model, { document })}`,
  );
}

export function sentencesView(model: ModelData): View {
  const [subject, , , proof] = pictures.sentences(model);
  return titled(
    "How it was fitted",
    html`<div class="prose">
      <p>${subject}</p>
      <p>${proof}</p>
    </div>`,
  );
}

/** Of the running solve, or else of the one that gave the model. */
export function progressView({ activity, progress, model }: Session, width: number): unknown {
  const history = activity === "solving" && progress.length > 1 ? progress : model?.history;
  return guard([history, width], () =>
    titled("The solve over time", pictures.progressPicture(history, { document, width })),
  );
}

export function detailViews(model: ModelData, width: number): View[] {
  const options = { document, width };
  return [
    titled("The baseline", pictures.baselinePicture(model, options)),
    titled("The main features", pictures.featurePictures(model, options)),
    titled("Where features enter and leave", pictures.supportChanges(model, options)),
    titled("How well it predicts", pictures.actualAgainstPredicted(model, options)),
    titled("The fit at each vertex", pictures.vertexFit(model, options)),
    titled("Size against error", pictures.sizeAgainstError(model, options)),
  ];
}

function titled(title: string, content: View | Element | null): View {
  return content
    ? html`<section class="picture">
        <h3>${title}</h3>
        ${content}
      </section>`
    : nothing;
}
