import { hasDeviance } from "@slowvary/model/core";
import { html } from "lit-html";
import type { ModelData } from "slowvary";
import { METHODS, type Method } from "../fitting/methods.js";
import type { View } from "./fields.js";
import { NONE, scoreOf, showGap, showNumber, showR2 } from "./numbers.js";

type Fact = (model: ModelData) => string | number;

const setting = (
  name: "local" | "global" | "changes" | "smooth" | "ridge" | "lasso",
): [string, Fact] => [name, ({ settings }) => showNumber(settings[name], 4)];

const factsOf = ({ name, show }: ReturnType<typeof scoreOf>): (readonly [string, Fact])[] => [
  ["Method", ({ settings }) => settings.method],
  [
    "Backend",
    ({ settings }) => (METHODS[settings.method as Method].usesBackend ? settings.backend : NONE),
  ],
  ...(["local", "global", "changes", "smooth", "ridge", "lasso"] as const).map(setting),
  ["Features used", ({ support }) => new Set(support.flat()).size],
  [`Training ${name}`, ({ training }) => show(training.r2)],
  [`Held-out ${name}`, ({ validation }) => show(validation?.r2)],
  ["Held-out AUC", ({ validation, training }) => showR2(validation && training.residuals?.auc)],
  ["Objective", ({ objective }) => showNumber(objective, 6)],
  ["Gap", ({ gap }) => showGap(gap)],
  ["Seconds to solve", ({ seconds }) => seconds.solve.toFixed(2)],
];

/** Two fits' settings and results, with the differences marked. */
export function comparisonView(model: ModelData, kept: ModelData): View {
  const rows = factsOf(scoreOf(hasDeviance(model)))
    .map(([name, fact]) => [name, fact(model), fact(kept)])
    .filter(([, now, then]) => now !== NONE || then !== NONE)
    .map(
      ([name, now, then]) =>
        html`<tr class=${now === then ? "" : "differs"}>
          <th scope="row">${name}</th>
          <td>${now}</td>
          <td>${then}</td>
        </tr>`,
    );
  const advice =
    model === kept
      ? "Now move a slider or switch the method."
      : "Objectives can be compared only when the data, the weights and the penalty are the same.";
  return html`<table id="comparison">
    <caption class="hint">
      ${advice}
    </caption>
    <thead>
      <tr>
        <td></td>
        <th scope="col">This fit</th>
        <th scope="col">Kept fit</th>
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}
