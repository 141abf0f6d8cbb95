import { html } from "lit-html";
import type { ModelData } from "slowvary";
import type { Session } from "../fitting/session.js";
import type { View } from "./fields.js";
import { showGap, showNumber, showR2 } from "./numbers.js";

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
    reading: "Reading the rows…",
    tuning: "Tuning on held-out rows…",
    sketching: "Redrawing…",
    scoring: "Scoring on held-out rows…",
    solving: proving ? "Proving…" : `Solving with ${solver.method}…`,
  }[activity];
}

/** What is happening, with the Stop button. It stays in view while the pictures scroll. */
export function statusView(session: Session): View {
  const { activity, model, progress, stopped } = session;
  const status = statusOf(session);
  const busy = activity !== "idle";
  const tone = busy ? "busy" : status === ENDINGS.optimal ? "proven" : "";
  // One button does both, so that it keeps the focus. A double click on Stop must not start again.
  const again = !busy && stopped && model !== undefined && !tone;
  const press = ({ detail }: MouseEvent): void =>
    again && detail < 2 ? session.solveAgain() : session.stop();
  const seconds = busy ? progress.at(-1)?.seconds : model?.seconds.solve;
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

/** The objective and the bound are the running solve's, if there is one. */
export function figuresView({ model, progress, activity }: Session): View {
  const last = progress.at(-1);
  const current = activity === "tuning" || activity === "reading" ? undefined : model;
  const proof = last?.stage === "solve" && Number.isFinite(last.objective) ? last : current;
  const heldOut =
    last?.stage === "tune"
      ? ["held-out", "Held-out RMSE", showNumber(last.objective)]
      : ["held-out", "Held-out R²", showR2(current?.validation?.r2)];
  const figures = [
    ["objective", "Objective", showNumber(proof?.objective, 6)],
    ["bound", "Proven bound", showNumber(proof?.bound, 6)],
    ["gap", "Gap", showGap(proof?.gap)],
    ["training", "Training R²", showR2(current?.training.r2)],
    heldOut,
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
