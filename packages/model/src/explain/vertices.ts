// How a sentence names a vertex, or a set of them.
import { counted, grouped } from "@slowvary/problem";
import { sharesOneModel, type ModelData } from "../result.js";
import { listed, mention } from "../text.js";

/** What a vertex is to the user, such as "hr", "month" or "month of sale". */
export function vertexNoun({ inputs: { by } }: ModelData): string {
  if (!by) return "vertex";
  const column = mention(by.column, 28);
  if (!by.part || by.part === "moment") return column;
  return /^(date|time|date.?time|timestamp|day|when)$/i.test(column)
    ? by.part
    : `${by.part} of ${column}`;
}

/** So many labels tell whether a column holds names or codes. */
const LABELS_JUDGED = 50;

/** "hr " before labels such as 17, and nothing among names, which speak for themselves. */
function prefix(model: ModelData, t = 0): string {
  const labels = [model.vertices[t], ...model.vertices.slice(0, LABELS_JUDGED)];
  if (labels.every((label) => /^\p{L}\D{2}/u.test(label))) return "";
  const part = model.inputs.by?.part;
  return `${part && part !== "moment" ? part : vertexNoun(model)} `;
}

/** Such as "hr 17", or "Seattle". */
export function vertexName(model: ModelData, t: number): string {
  return prefix(model, t) + mention(model.vertices[t]);
}

/** Whether vertices can differ in their coefficients. */
export function varies(model: ModelData): boolean {
  return model.vertices.length > 1 && !sharesOneModel(model);
}

/** What the tuning's simplest rival predicts. */
export function meanName(model: ModelData): string {
  return varies(model) ? "each vertex's mean" : "the mean";
}

export function countedVertices(count: number): string {
  return counted(count, "vertex", "vertices");
}

/** Whether the edges join the vertices in their order, whatever option made them. */
export function lineOf({ vertices, edges }: ModelData): "chain" | "cycle" | undefined {
  const last = vertices.length - 1;
  const steps = edges.filter(([s, t]) => Math.abs(s - t) === 1).length;
  if (steps !== last) return undefined;
  if (edges.length === last) return "chain";
  const closed = edges.some(([s, t]) => Math.abs(s - t) === last);
  return closed && edges.length === last + 1 ? "cycle" : undefined;
}

/** The first and last index of each stretch of true values. */
export function runsOf(flags: readonly boolean[]): [number, number][] {
  const runs: [number, number][] = [];
  flags.forEach((flag, t) => {
    if (flag && flags[t - 1]) runs.at(-1)![1] = t;
    else if (flag) runs.push([t, t]);
  });
  return runs;
}

function named(model: ModelData, flags: readonly boolean[]): string[] {
  const label = (t: number): string => mention(model.vertices[t], 22);
  const line = lineOf(model);
  if (!line) return flags.flatMap((flag, t) => (flag ? [label(t)] : []));
  const runs = runsOf(flags);
  if (line === "cycle" && runs.length > 1 && flags[0] && flags.at(-1)) {
    runs.at(-1)![1] = runs.shift()![1];
  }
  return runs.map(([from, to]) => (from === to ? label(to) : `${label(from)} to ${label(to)}`));
}

/** Where there is a value: "everywhere", "at hr 7 to 9 and 17", or a count if a list would be long. */
export function where(model: ModelData, values: readonly (number | null)[]): string {
  const flags = values.map((value) => value !== null);
  const count = flags.filter(Boolean).length;
  if (count === flags.length) return "everywhere";
  const inside = named(model, flags);
  const outside = named(
    model,
    flags.map((flag) => !flag),
  );
  const noun = prefix(model);
  if (outside.length <= 4 && (outside.length < inside.length || count > 0.8 * flags.length)) {
    return `everywhere but ${noun}${listed(outside)}`;
  }
  if (inside.length <= 4) return `at ${noun}${listed(inside)}`;
  return `at ${grouped(count)} of ${countedVertices(flags.length)}`;
}
