import { gapAdvice, hasDeviance } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { html, nothing } from "lit-html";
import type { ModelData } from "slowvary";
import type { Session } from "../fitting/session.js";
import type { View } from "./fields.js";
import { scoreOf, showGap, showNumber } from "./numbers.js";

const ENDINGS: Record<ModelData["status"], string> = {
  optimal: "Proven optimal",
  "time-limit": "Time ran out. This is the best model found.",
  cancelled: "Stopped. This is the best model found.",
  heuristic: "Fitted, with no proof",
  converged: "Converged",
  "iteration-limit": "Out of iterations before it converged",
};

const MEANINGS: Readonly<Record<string, string>> = {
  objective: "Training error plus penalties, on scaled data. Lower is better.",
  bound: "No model with these budgets and weights has a lower objective.",
  gap: "How far the objective can be above the best possible.",
  training: "On the rows that the model was fitted to.",
  "held-out": "On rows that were kept out of the fit.",
};

function statusOf({ activity, stopped, model, progress, solver }: Session): string {
  if (activity === "idle") {
    if (!model) return stopped ? "Stopped before there was a model" : "No model yet";
    const { method } = model.settings;
    if (!stopped || (method === solver.method && model.status === "optimal")) {
      return ENDINGS[model.status];
    }
    return method === solver.method
      ? ENDINGS.cancelled
      : `Stopped. This is the best model found, by ${method}.`;
  }
  if (stopped) return "Stopping…";
  const proving = typeof progress.at(-1)?.bound === "number";
  return {
    reading: "Reading the rows, and starting to tune…",
    tuning: "Tuning on held-out rows…",
    sketching: "Redrawing…",
    scoring: "Scoring on held-out rows…",
    solving: proving ? "Proving…" : `Solving with ${solver.method}…`,
  }[activity];
}

/** What is happening, with the Stop button. It stays in view while the pictures scroll. */
export function statusView(session: Session): View {
  const { activity, model, since, stopped } = session;
  const status = statusOf(session);
  const busy = activity !== "idle";
  const tone = busy ? "busy" : status === ENDINGS.optimal ? "proven" : "";
  // One button does both, so that it keeps the focus. A double click on Stop must not start again.
  const again = !busy && stopped && model !== undefined && !tone;
  const press = ({ detail }: MouseEvent): void =>
    again && detail < 2 ? session.solveAgain() : session.stop();
  const seconds = busy ? (performance.now() - since) / 1000 : model?.seconds.solve;
  return html`<div class="status ${tone}">
    <b id="status" role="status">${status}</b>
    <span class="hint"
      >${seconds === undefined ? "" : `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`}</span
    >
    <button id="stop" aria-disabled=${!busy && !again} @click=${press}>
      ${again ? "Solve again" : "Stop"}
    </button>
  </div>`;
}

/** How far the tuning has come. How many trials it will need is not known. */
export function tuningView({ activity, progress, hasFamily }: Session): View {
  if (activity !== "reading" && activity !== "tuning") return nothing;
  const trials = progress.filter(({ stage }) => stage === "tune");
  const least = trials.reduce((best, { objective }) => Math.min(best, objective), Infinity);
  const error = hasFamily
    ? `mean deviance of ${showNumber(least ** 2)}`
    : `typical error of ${showNumber(least)}`;
  const words =
    trials.length > 0
      ? `${counted(trials.length, "trial")} so far. The best has a ${error}. Stop keeps it.`
      : "The first trial is under way.";
  return html`<p id="tuning" class="hint"><progress aria-label="Tuning"></progress> ${words}</p>`;
}

const REMEDIES = {
  gap: "a smaller gap",
  method: "the method exact",
  timeLimit: "a longer “Time limit”",
  ridge: "more of “Shrink coefficients”",
  refit: "more of “Shrink coefficients”",
  local: "fewer “Features at a vertex”",
  changes: "no “Changes of feature”",
  features: "ticking fewer columns",
};

/** What an open gap means, and which controls can narrow it. */
export function gapView({ activity, model }: Session): View {
  const advice = model && activity === "idle" && gapAdvice(model, REMEDIES);
  if (!advice) return nothing;
  return html`<p id="open-gap" class="caution">
    The model can be used, but one with an objective up to ${showGap(model.gap)} lower may exist.
    ${advice}
  </p>`;
}

/** The objective and the bound are the running solve's, if there is one. */
export function figuresView({ model, progress, activity, hasFamily }: Session): View {
  const last = progress.at(-1);
  const current = activity === "tuning" || activity === "reading" ? undefined : model;
  const proof = last?.stage === "solve" && Number.isFinite(last.objective) ? last : current;
  const { name, show } = scoreOf(current ? hasDeviance(current) : hasFamily);
  const [error, power] = hasFamily ? ["mean deviance", 2] : ["RMSE", 1];
  const heldOut =
    last?.stage === "tune"
      ? ["held-out", `Held-out ${error}`, showNumber(last.objective ** power)]
      : ["held-out", `Held-out ${name}`, show(current?.validation?.r2)];
  const figures = [
    heldOut,
    ["training", `Training ${name}`, show(current?.training.r2)],
    ["objective", "Objective", showNumber(proof?.objective, 6)],
    ["bound", "Proven bound", showNumber(proof?.bound, 6)],
    ["gap", "Gap", showGap(proof?.gap)],
  ];
  return html`<dl class="figures">
    ${figures.map(
      ([id, name, value]) =>
        html`<div>
          <dt title=${MEANINGS[id]}>${name}</dt>
          <dd id=${id}>${value}</dd>
        </div>`,
    )}
  </dl>`;
}
