import { formatGrouping } from "@slowvary/graphs";
import type { ModelData } from "@slowvary/model";
import { BACKENDS, flagOf, optionNames, optionOf, type OptionName } from "@slowvary/options";
import { isOfMatrices, TABLE_OPTIONS, type Origin } from "@slowvary/statistics";
import { shellCommand, shellWord } from "./shell.js";

/** How to get a model again. */
export interface Recipe {
  /** What the reader must know or do first. */
  readonly notes: readonly string[];
  /** Solves with the settings that were used. */
  readonly command: string;
  /** Tunes them again too. */
  readonly withTuning?: string;
}

type Values = Readonly<Record<string, readonly (string | null)[] | undefined>>;

const CHOSEN = [...optionNames(({ type }) => type.syntax === "grid"), "refit"] as const;
const TUNING = [...CHOSEN, ...optionNames(({ group }) => group === "tuning")];
/** Each value has a flag of its own, since it may hold a comma. */
const REPEATED = new Set<string>(optionNames(({ type }) => type.syntax === "list"));
/** For what had no file name. */
const STAND_INS: Readonly<Record<string, string>> = {
  data: "data.csv",
  sql: "QUERY",
  engine: "ENGINE",
  graph: "edges.csv",
  coordinates: "places.csv",
};

export function recipeOf(model: ModelData): Recipe {
  const origin = model.inputs.origin ?? likelyOrigin(model);
  const notes = notesOn(model, origin);
  if (isOfMatrices(origin)) return { notes, command: libraryCall(model) };
  const { files, options } = origin;
  const [chosen, solver] = [chosenOf(model), solverOf(model)];
  const line = (form: Form, tuning: readonly string[]): string =>
    shellCommand([
      ["slowvary fit", ...files.map(fileWord)],
      flags(["sql", "engine", ...TABLE_OPTIONS], options),
      formFlags(familyOf(model)),
      formFlags(form),
      tuning,
      flags(Object.keys(solver), valuesOf(solver)),
    ]);
  const command = line(formOf(model), flags(CHOSEN, valuesOf(chosen)));
  const retunable = model.validation && model.inputs.origin;
  return {
    notes,
    command,
    withTuning: retunable ? line(askedForm(model), flags(TUNING, options)) : undefined,
  };
}

type Form = Pick<ModelData["settings"], "family" | "auto" | "shapes" | "calendar" | "transform">;

/** `auto` would take a target with two values as binomial, so after it even the default is given. */
function familyOf({ settings: { family = "gaussian", auto } }: ModelData): Form {
  return auto || family !== "gaussian" ? { family } : {};
}

/** After `auto` all of it is given, so that nothing is chosen again. Otherwise, what is not the default. */
function formOf({ settings }: ModelData): Form {
  const { auto, shapes = "none", calendar = false, transform = "none" } = settings;
  if (auto) return { auto, shapes, calendar, transform };
  return {
    ...(shapes !== "none" && { shapes }),
    ...(calendar && { calendar }),
    ...(transform !== "none" && { transform }),
  };
}

/** Without what `auto` compared. The rest was given, or had no alternative. */
function askedForm(model: ModelData): Form {
  const tried: readonly Readonly<Record<string, unknown>>[] =
    model.validation?.forms?.map((form) => ({ ...form })) ?? [];
  const isFixed = (name: string): boolean => new Set(tried.map((form) => form[name])).size < 2;
  return Object.fromEntries(Object.entries(formOf(model)).filter(([name]) => isFixed(name)));
}

function formFlags(form: Form): string[] {
  return Object.entries(form).map(([name, value]) =>
    typeof value === "string" ? `--${name} ${shellWord(value)}` : `--${value ? "" : "no-"}${name}`,
  );
}

function fileWord(file: string | null): string {
  return shellWord(file === null ? STAND_INS.data : file.replace(/^-(?=.)/s, "./-"));
}

/** Only the names asked for become flags, so an edited model cannot slip in another. */
function flags(names: readonly string[], values: Values): string[] {
  return names.flatMap((name) => {
    const given = values[name]?.map((value) => value ?? STAND_INS[name] ?? "");
    if (!given) return [];
    const flag = flagOf(name);
    const separate = REPEATED.has(name) && given.length > 0;
    return (separate ? given : [given.join(",")]).map((value) => `${flag} ${shellWord(value)}`);
  });
}

type Plain = Record<string, string | number>;

function valuesOf(settings: Plain): Values {
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, [`${value}`]]));
}

/** By the name of the option. A time limit of null is none. */
function recorded({ settings }: ModelData): Partial<Record<OptionName, unknown>> {
  return { ...settings, timeLimit: settings.timeLimit ?? Infinity };
}

function chosenOf(model: ModelData): Plain {
  const values = recorded(model);
  const entries = CHOSEN.map((name) => [name, values[name] ?? null]);
  return Object.fromEntries(entries.filter(([, value]) => value !== null)) as Plain;
}

/** What decides the problem is always given, and any other setting if it is not the default. */
function solverOf(model: ModelData): Plain {
  const { method, scale, intercept } = model.settings;
  const values = recorded(model);
  const changed = optionNames((option) => option.default !== undefined)
    .filter((name) => values[name] !== undefined && values[name] !== optionOf(name).default)
    .map((name) => [name, values[name]]);
  return { method, scale, intercept, ...(Object.fromEntries(changed) as Plain) };
}

function libraryCall(model: ModelData): string {
  const { graph, include } = model.settings;
  const options = {
    ...{ graph, ...(include.length > 0 && { include }) },
    ...{ ...familyOf(model), ...formOf(model), ...chosenOf(model), ...solverOf(model) },
  };
  const lines = Object.entries(options).map(
    ([name, value]) => `  ${name}: ${typeof value === "number" ? value : JSON.stringify(value)},\n`,
  );
  return `await fit(matrices, {\n${lines.join("")}});`;
}

/** For a model saved without its origin: what its other fields tell. */
function likelyOrigin({ target, settings, inputs }: ModelData): Origin {
  const { by, columns, spelling, places } = inputs;
  const { missing, decimal, dateOrder } = spelling;
  const options = {
    target: [target],
    features: [...new Set(columns.map(({ name }) => name))],
    ...(by && {
      by: [formatGrouping(by)],
      graph: [settings.graph === "edges" ? null : settings.graph],
    }),
    ...(places && { coordinates: [null] }),
    ...(settings.include.length > 0 && { include: settings.include }),
    ...(missing.length > 0 && { missing }),
    ...(decimal && { decimal: [decimal] }),
    ...(dateOrder && { dateOrder: [dateOrder] }),
  };
  return { files: [null], options };
}

function notesOn({ inputs, status, settings }: ModelData, { files, options }: Origin): string[] {
  const unnamed = (name: string): boolean => options[name]?.includes(null) ?? false;
  const notes = [
    isOfMatrices({ files, options })
      ? "The data were matrices, so this is a call of the library."
      : "Run it in a shell such as bash or zsh, where the files are. Absolute paths are not kept.",
    files.includes(null) && `Put your table in the place of ${STAND_INS.data}.`,
    files.includes("-") && 'Pipe the table in, which "-" stands for.',
    unnamed("sql") && `Put your query in the place of ${STAND_INS.sql}: a model does not keep it.`,
    unnamed("engine") && `Put duckdb or your Trino URL in the place of ${STAND_INS.engine}.`,
    unnamed("graph") && `Put your graph in the place of ${STAND_INS.graph}.`,
    unnamed("coordinates") && `Put your coordinates in the place of ${STAND_INS.coordinates}.`,
    !inputs.origin &&
      "This model was saved without its options, so add --weights and --categorical if it had them.",
    !BACKENDS.some((name) => name === settings.backend) &&
      "It used a backend of your own, which only the library can take.",
    (status === "time-limit" || status === "cancelled") &&
      "The solve was cut short, so another run may end with a somewhat different model.",
  ];
  return notes.filter((note) => note !== false);
}
