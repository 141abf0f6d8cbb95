/// <reference types="vite/client" />
import { html, nothing } from "lit-html";
import { METHODS, type Method } from "../fitting/methods.js";
import type { Session, Solver } from "../fitting/session.js";
import type { Page } from "../page.js";
import { selectView, type Option, type View } from "./fields.js";
import { slidersView } from "./sliders.js";

const BACKENDS: readonly Option[] = [
  ["highs", "HiGHS"],
  ["ts", "TypeScript"],
  ...(import.meta.env.MODE === "glpk" ? [["glpk", "GLPK"] as const] : []),
];

const TIME_LIMITS: readonly Option[] = [
  ["1", "1 s"],
  ["10", "10 s"],
  ["60", "1 min"],
  ["600", "10 min"],
  ["Infinity", "None"],
];

/** The method, and its budgets and weights. */
export function controlsView({ session, changed }: Page): View {
  return html`<div class="rail">
    <section id="controls" class="card" aria-label="Method, budgets and weights">
      ${solverView(session)} ${slidersView(session, changed)}
    </section>
  </div>`;
}

function solverView(session: Session): View {
  const { method, backend, timeLimit } = session.solver;
  const { about, usesBackend } = METHODS[method];
  const methods = session.methods.map((name): Option => [name, name]);
  const chooseBackend = (name: string): void =>
    session.setSolver({ backend: name as Solver["backend"] });
  return html`<div class="solver">
    ${selectView({ id: "method", label: "Method", hint: about }, methods, method, (name) =>
      session.setSolver({ method: name as Method }),
    )}
    ${usesBackend ? selectView({ id: "backend", label: "Backend" }, BACKENDS, backend, chooseBackend) : nothing}
    ${selectView(
      { id: "timeLimit", label: "Time limit" },
      TIME_LIMITS,
      String(timeLimit),
      (limit) => session.setSolver({ timeLimit: Number(limit) }),
    )}
  </div>`;
}
