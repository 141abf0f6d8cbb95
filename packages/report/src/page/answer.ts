// The tables that say what the model found.
import type { ModelData } from "@slowvary/model";
import { changeUnit, clearWords, wideningWords } from "@slowvary/model/core";
import { choiceWords, clarityWords, effectsCaption, effectsOf } from "@slowvary/model/core";
import { effectWords, errorsCaveat, varies, vertexFigures } from "@slowvary/model/core";
import { vertexNoun, type Effect, type Figures } from "@slowvary/model/core";
import { counted } from "@slowvary/problem";
import { Canvas, type Child, type PictureOptions } from "../drawing/canvas.js";
import { capital, formatNumber, shorten } from "../text.js";
import { table } from "./tables.js";

/** More are folded away. */
const OPEN_FEATURES = 12;
const OPEN_VERTICES = 60;
const COLUMNS = 5;
/** Beyond this, a page grows too heavy to open. */
const MOST_CELLS = 32_000;

/** Each feature in use with its effect in words, and how sure that is. Null if there is none. */
export function whatMatters(model: ModelData, options: PictureOptions): Element | null {
  const effects = effectsOf(model);
  if (effects.length === 0) return null;
  const canvas = new Canvas(options);
  const entry = (effect: Effect): Element[] => {
    const sure = [clarityWords(model, effect), choiceWords(model, effect)].filter(Boolean);
    const remark = capital(sure.join("; "));
    const [what, where] = effectWords(model, effect);
    const more = [where, remark && `${remark}.`].filter(Boolean).join(" ");
    return [
      canvas.element("dt", canvas.breakable(effect.name)),
      canvas.element("dd", [...canvas.prose(what), more && canvas.element("small", [` ${more}`])]),
    ];
  };
  const list = (some: readonly Effect[]): Element => canvas.element("dl", some.flatMap(entry));
  const rest = effects.slice(OPEN_FEATURES);
  const clear = `“${capital(clearWords(model))}” means that the 95% interval leaves ${changeUnit(model).figure(0)} out. ${errorsCaveat(model)}`;
  const element = canvas.element("div", [
    canvas.note(`${effectsCaption(model)}. The most important come first.${ratioGloss(model)}`),
    list(effects.slice(0, OPEN_FEATURES)),
    rest.length > 0 && canvas.folded(counted(rest.length, "weaker feature"), [list(rest)]),
    model.standardErrors && canvas.element("small", [clear]),
  ]);
  element.className = "effects";
  return element;
}

function ratioGloss(model: ModelData): string {
  if (!changeUnit(model).ratio) return "";
  return model.outcomes
    ? " ×2 doubles the odds, which are the chance of yes over the chance of no."
    : " ×2 doubles the expected count.";
}

/** Each vertex's numbers, a few features to a table. */
export function vertexTables(canvas: Canvas, model: ModelData): Child[] {
  const effects = effectsOf(model);
  const T = model.vertices.length;
  const shown = effects.slice(0, Math.max(COLUMNS, Math.floor(MOST_CELLS / T)));
  const { features, constant, caption, areCoefficients } = vertexFigures(model, shown);
  const columns = [...constant, ...features];
  if (columns.length === 0) return [];
  const cell = ({ values, errors }: Figures, t: number): Child[] =>
    values[t] === null
      ? ["·"]
      : [
          formatNumber(values[t]),
          typeof errors?.[t] === "number" &&
            canvas.element("small", [` ±${formatNumber(errors[t], 2)}`]),
        ];
  const notes = [
    `${caption}.`,
    model.standardErrors && "After ± is the standard error, given the chosen features.",
    model.standardErrors && wideningWords(model),
    columns.some(({ values }) => values.includes(null)) && "A dot means not used.",
    shown.length < effects.length &&
      `Not shown: ${counted(effects.length - shown.length, "weaker feature")}, which "slowvary coefficients" lists.`,
  ];
  const note = canvas.note(notes.filter(Boolean).join(" "));
  if (!varies(model) && new Set(model.intercepts).size === 1) {
    const rows = [...features, ...constant].map((column) => [column.name, cell(column, 0)]);
    const head = [
      "Feature",
      areCoefficients ? "Coefficient" : capital(changeUnit(model).ratio ?? "change"),
    ];
    return [note, table(canvas, "figures", head, rows)];
  }

  const count = Math.ceil(columns.length / COLUMNS);
  const size = Math.ceil(columns.length / count);
  const tables = Array.from({ length: count }, (_, k) => {
    const some = columns.slice(k * size, (k + 1) * size);
    const head = [
      vertexNoun(model),
      "rows",
      ...some.map(({ name }) => canvas.breakable(shorten(name, 900))),
    ];
    const rows = model.vertices.map((label, t) => [
      label,
      formatNumber(model.training.rows[t]),
      ...some.map((column) => cell(column, t)),
    ]);
    return table(canvas, "figures", head, rows);
  });
  if (T > OPEN_VERTICES) return [note, canvas.folded(`All ${formatNumber(T)} vertices`, tables)];
  const more = columns.length - size;
  return [
    note,
    tables[0],
    more > 0 && canvas.folded(counted(more, "more feature"), tables.slice(1)),
  ];
}
