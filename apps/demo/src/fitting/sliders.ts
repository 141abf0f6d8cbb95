import type { ModelData } from "slowvary";
import { METHODS, type Knob, type Method, type Values } from "./methods.js";

export interface Slider {
  readonly knob: Knob;
  readonly label: string;
  /** The values that the thumb stops at, ascending. Any other can be typed. */
  readonly stops: readonly number[];
}

const LABELS: Record<Knob, string> = {
  local: "Features at a vertex",
  global: "Features in all",
  changes: "Changes of feature",
  smooth: "Keep neighbours alike",
  ridge: "Shrink coefficients",
  lasso: "Push coefficients to 0",
};

export const isBudget = (knob: Knob): boolean => ["local", "global", "changes"].includes(knob);

/** Every count up to 30, then steps of about a tenth. */
function counts(most: number): number[] {
  const stops = [];
  for (let n = 0; n < most; n = n < 30 ? n + 1 : Math.round(1.1 * n)) stops.push(n);
  return [...stops, most];
}

/** 1, 2, 3, 5, 7, 10, … A weight counts against the rows of a vertex, so it spans their number. */
function weights(rows: number): number[] {
  const middle = Math.round(Math.log10(Math.max(1, rows)));
  const powers = Array.from({ length: 7 }, (_, k) => middle - 4 + k);
  return powers.flatMap((power) => [1, 2, 3, 5, 7].map((digit) => Number(`${digit}e${power}`)));
}

/** The sliders that can change this model. */
export function slidersFor(
  method: Method,
  { vertices, edges, features, rows }: ModelData,
): Slider[] {
  const ladder = weights(rows.used / vertices.length);
  const stops: Record<Knob, number[]> = {
    local: counts(features.length),
    global: counts(features.length),
    changes: counts(edges.length * Math.min(features.length, 20)),
    ridge: ladder,
    smooth: [0, ...ladder],
    lasso: [0, ...ladder],
  };
  const idle = [
    ...(edges.length === 0 ? ["changes", "smooth"] : []),
    ...(vertices.length === 1 ? ["global"] : []),
  ];
  return METHODS[method].knobs
    .filter((knob) => !idle.includes(knob))
    .map((knob) => ({ knob, label: LABELS[knob], stops: stops[knob] }));
}

/** The index of the stop nearest to a value. */
export function positionOf({ stops }: Slider, value: number): number {
  const distances = stops.map((stop) => Math.abs(stop - Math.min(value, stops.at(-1)!)));
  return distances.indexOf(Math.min(...distances));
}

/** Why a typed value cannot be used, if it cannot. */
export function checkValue(knob: Knob, value: number): string | undefined {
  if (isBudget(knob)) {
    return Number.isSafeInteger(value) && value >= 0
      ? undefined
      : "Give a whole number, 0 or more.";
  }
  if (knob === "ridge") return value > 0 && value < Infinity ? undefined : "Give a number above 0.";
  return value >= 0 && value < Infinity ? undefined : "Give a number, 0 or more.";
}

/** `local` above `global` would do nothing, so each pushes the other along. */
export function moved(values: Values, knob: Knob, value: number): Values {
  const { local = 0, global } = values;
  const pushed =
    (knob === "local" && global !== undefined && global < value && { global: value }) ||
    (knob === "global" && local > value && { local: value });
  return { ...values, ...pushed, [knob]: value };
}
