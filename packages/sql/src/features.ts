import {
  CALENDAR,
  type Curve,
  type Feature,
  type HeldColumn,
  type HeldRows,
} from "@slowvary/statistics";
import { keyOf } from "@slowvary/table";
import type { Grouping } from "./sums/grouping.js";
import { centreOf, type Levelled, type NumberTerm } from "./sums/request.js";
import { double, piecewise, wholeAsText } from "./text.js";

/** A held column in the engine. */
export type Held =
  | { readonly value: string; readonly variesWithin?: boolean }
  | { readonly text: string; readonly labels: ReadonlyMap<string | null, string | null> };

export const idOf = ({ name, part }: Pick<HeldColumn, "name" | "part">): string =>
  `${part}:${name}`;

/** A feature with a shape is a number. Without one, so is a number, and the features of a text are its levels. */
export function featureTerms(
  { cells }: Grouping,
  held: ReadonlyMap<string, Held>,
  rows: HeldRows,
  features: readonly Feature[],
): { numbers: NumberTerm[]; levels: Levelled[] } {
  const [numbers, levels]: [NumberTerm[], Levelled[]] = [[], []];
  for (const c of new Set(features.map(({ column }) => column))) {
    const column = rows.columns[c];
    const terms = [...features.keys()].filter((d) => features[d].column === c);
    const { at, shape } = features[terms[0]];
    // A column that was named, and is empty, has no SQL.
    const own = held.get(idOf(column)) ?? { value: double(at(NaN)) };
    const add = (value: string, variesWithin?: boolean): unknown =>
      numbers.push({
        term: terms[0],
        column: column.name,
        value: `coalesce(${value}, ${double(at(NaN))})`,
        centre: at(centreOf(column.values)),
        variesWithin,
      });
    if (!column.levels) {
      const { value, variesWithin } = own as Extract<Held, { value: string }>;
      add(shape ? curveOf(value, shape as Curve) : value, variesWithin);
      continue;
    }
    const places = new Map(column.levels.map((level, k) => [keyOf(level), k]));
    const placeOf = (label: string | null | undefined): number =>
      label === null ? NaN : (places.get(keyOf(label ?? "")) ?? -1);
    const labels =
      "labels" in own
        ? own.labels
        : new Map(CALENDAR[column.part!].levels!.map((level, code) => [`${code}`, level]));
    if (!shape) {
      const text = "labels" in own ? own.text : wholeAsText(own.value);
      const termsOf: Levelled["termsOf"] = (level) => {
        const place = placeOf(level === null ? null : labels.get(level as string));
        return terms.filter((d) => features[d].at(place) === 1);
      };
      levels.push({ text, count: labels.size, termsOf });
    } else if ("labels" in own) {
      const scores = [...labels].flatMap(([text, label]) =>
        text === null ? [] : [[text, at(placeOf(label))] as const],
      );
      add(cells.scores(column.name, new Map(scores)));
    } else {
      const scores = [...labels.values()].map((label) => at(placeOf(label)));
      const score = piecewise(own.value, [...scores.keys()].slice(0, -1), (k) => double(scores[k]));
      add(`CASE WHEN ${own.value} IS NOT NULL THEN ${score} END`);
    }
  }
  return { numbers, levels };
}

/** Straight between its corners, and flat beyond the first and the last. An infinity stays one, so that it is noticed. */
function curveOf(value: string, { x, y }: Curve): string {
  const curve = piecewise(value, x, (k) => {
    if (k === 0 || k === x.length) return `${double(y[Math.max(0, k - 1)] ?? 0)} + 0e0 * ${value}`;
    const slope = (y[k] - y[k - 1]) / (x[k] - x[k - 1]);
    return `${double(y[k - 1])} + ${double(slope)} * (${value} - ${double(x[k - 1])})`;
  });
  return `(${curve})`;
}
