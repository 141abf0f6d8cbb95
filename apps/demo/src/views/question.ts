import { html, nothing } from "lit-html";
import { familyOf, usesCoordinates, usualGrouping, type Choices } from "../form/choices.js";
import type { Form } from "../form/form.js";
import { LABELS, type Field } from "../form/mistakes.js";
import type { ColumnPreview, Preview } from "../worker/preview.js";
import { fileView, selectView, textView, type Labelled, type Option, type View } from "./fields.js";

const GROUPINGS: readonly Option[] = [
  ["", "Each value on its own"],
  ["hour", "Hour of the day"],
  ["weekday", "Day of the week"],
  ["week", "Week of the year"],
  ["month", "Month of the year"],
  ["year", "Year"],
  ["bins", "Bins of equal size"],
];

const GRAPHS: readonly Option[] = [
  ["", "Automatic"],
  ["chain", "A chain, in order"],
  ["cycle", "A cycle: last meets first"],
  ["knn", "The nearest places"],
  ["radius", "Places within a distance"],
  ["file", "From a file"],
  ["complete", "All are neighbours"],
  ["none", "No neighbours"],
];

const FAMILIES: readonly Option[] = [
  ["gaussian", "A number"],
  ["binomial", "Yes or no (binomial)"],
  ["poisson", "A count (Poisson)"],
];
const EFFECTS = {
  gaussian: "Fitted by squared error.",
  binomial: "Gives chances and odds ratios.",
  poisson: "Gives counts and rate ratios.",
};

const DECIMALS: readonly Option[] = [
  ["", "Automatic"],
  ["point", "Point: 1.5"],
  ["comma", "Comma: 1,5"],
];
const DATE_ORDERS: readonly Option[] = [
  ["", "Automatic"],
  ["dmy", "Day first"],
  ["mdy", "Month first"],
];

type TextField = {
  [Name in Field & keyof Choices]: Choices[Name] extends string ? Name : never;
}[Field & keyof Choices];

function labelled(form: Form, id: Field, hint?: string): Labelled {
  return { id, label: LABELS[id], hint, mistake: form.mistakes[id] };
}

function select(form: Form, id: TextField, options: readonly Option[], hint?: string): View {
  const choose = (value: string): void => form.choose({ [id]: value });
  return selectView(labelled(form, id, hint), options, form.choices[id], choose);
}

function text(form: Form, id: TextField, hint?: string): View {
  const enter = (value: string): void => form.choose({ [id]: value });
  return textView(labelled(form, id, hint), form.choices[id], enter);
}

function file(form: Form, id: "graphFile" | "coordinatesFile", hint: string): View {
  const choose = (chosen: File | undefined): void => form.choose({ [id]: chosen });
  return fileView(labelled(form, id, hint), form.choices[id], choose);
}

function namesOf(columns: readonly ColumnPreview[], none: string): Option[] {
  return [["", none], ...columns.map(({ name }): Option => [name, name])];
}

/** The target, the vertices and the graph. */
export function questionView(form: Form, { columns, sheets }: Preview): View {
  const { by } = form.choices;
  const chooseBy = (name: string): void =>
    form.choose({ by: name, grouping: usualGrouping(columns.find((c) => c.name === name)) });
  const byField = labelled(form, "by", "Each hour, place or group is a vertex.");
  const sheetNames = sheets?.map((name): Option => [name, name]);
  return html`<div class="fields">
    ${sheetNames ? select(form, "sheet", [["", "The first with data"], ...sheetNames]) : nothing}
    ${select(form, "target", namesOf(columns, "Choose a column…"), "The target: numbers, or two values.")}
    ${form.choices.target === "" ? nothing : familyView(form, columns)}
    ${selectView(byField, namesOf(columns, "None: one for all rows"), by, chooseBy)}
    ${by === "" ? nothing : graphView(form, columns)}
  </div>`;
}

function familyView(form: Form, columns: readonly ColumnPreview[]): View {
  const { outcomes } = columns.find(({ name }) => name === form.choices.target) ?? {};
  const family = familyOf(form.choices, columns);
  const kinds: Option[] = [["", `Automatic: ${outcomes ? "yes or no" : "a number"}`], ...FAMILIES];
  const usual = "Unless chosen: 1, true or yes; else the rarer.";
  const values = outcomes?.map((value): Option => [value, value]);
  const positive = values
    ? select(form, "positive", [["", "Automatic"], ...values], usual)
    : text(form, "positive", usual);
  const exposure = select(
    form,
    "exposure",
    namesOf(columns, "None"),
    "The count is in proportion to it.",
  );
  return html`${select(form, "family", kinds, EFFECTS[family ?? "gaussian"])}
  ${family === "binomial" ? positive : nothing} ${family === "poisson" ? exposure : nothing}`;
}

function graphView(form: Form, columns: readonly ColumnPreview[]): View {
  const { grouping, graph, coordinatesFile } = form.choices;
  const automatic = "A chain; a cycle if grouped by hour or weekday.";
  const axes = namesOf(columns, "Choose a column…");
  const places = usesCoordinates(form.choices);
  return html`${select(form, "grouping", GROUPINGS, "A part of a date, or bins of a number.")}
  ${grouping === "bins" ? text(form, "bins") : nothing}
  ${select(form, "graph", GRAPHS, graph === "" ? automatic : "The graph: which are kept alike.")}
  ${graph === "knn" ? text(form, "neighbours") : nothing}
  ${graph === "radius" ? text(form, "radius", "Kilometres, for longitude and latitude.") : nothing}
  ${graph === "file" ? file(form, "graphFile", "A list of edges, GAL, or GeoJSON polygons.") : nothing}
  ${places && !coordinatesFile ? [select(form, "x", axes), select(form, "y", axes)] : nothing}
  ${places ? file(form, "coordinatesFile", "A label and two coordinates a row.") : nothing}`;
}

/** For the files where detection needs help. */
export function readingView(form: Form, { columns, separator }: Preview): View {
  return html`<div class="fields reading">
    ${text(form, "missing", "More spellings, such as -200, n/k")}
    ${select(form, "decimal", DECIMALS)} ${select(form, "dateOrder", DATE_ORDERS)}
    ${separator || form.mistakes.encoding ? text(form, "encoding", "Such as windows-1251") : nothing}
    ${select(form, "weights", namesOf(columns, "None"))}
  </div>`;
}
