import * as Plot from "@observablehq/plot";
import { extent, largest } from "../effects.js";

/** Blue against orange, which every common kind of colour blindness tells apart. */
export const BLUE = "#1d5fa8";
export const ORANGE = "#c2560c";
export const PURPLE = "#5e3c99";
export const GREY = "#8a8f98";

/** Zero is a grey, well apart from the blank of an unused feature. */
const ZERO = "#d9d9d9";
const NEGATIVE = [ZERO, "#a3c4e0", "#5b9bd0", "#2166ac", "#0b3567"];
const POSITIVE = [ZERO, "#f6c48c", "#ee9140", "#c2560c", "#772d04"];
const AMOUNT = ["#e4def0", "#b9abd8", "#8b73bb", "#5e3c99", "#33175f"];

export interface Colours {
  /** Values at equal steps of colour, which a legend labels. */
  readonly stops: readonly number[];
  /** The value a share of the way along the legend. */
  at(share: number): number;
  of(value: number): string;
}

function ramp(range: readonly string[]): (share: number) => string {
  const domain = range.map((_, k) => k / (range.length - 1));
  const scale = Plot.scale({ color: { type: "linear", domain, range, clamp: true } });
  return (share) => scale.apply(share) as string;
}

const DIVERGING = [...NEGATIVE.toReversed(), ...POSITIVE.slice(1)];

/** To a number whose quarter is round too, since the legend shows both. */
function roundedUp(value: number): number {
  if (value === 0) return 0;
  const unit = 10 ** Math.floor(Math.log10(value));
  return (
    unit *
    [1, 1.2, 1.6, 2, 2.4, 3.2, 4, 4.8, 6, 8, 10].find((n) => n * unit >= value * (1 - 1e-12))!
  );
}

/** By the square root of the size, so that one strong feature does not wash out all others. */
export function effectColours(strongest: number): Colours {
  const limit = roundedUp(strongest);
  const colour = ramp(DIVERGING);
  const at = (share: number): number => (2 * share - 1) * Math.abs(2 * share - 1) * limit;
  return {
    stops: [0, 0.25, 0.5, 0.75, 1].map(at),
    at,
    of: (value) => colour(0.5 + (Math.sign(value) * Math.sqrt(Math.abs(value) / (limit || 1))) / 2),
  };
}

function linear(low: number, high: number, range: readonly string[]): Colours {
  const colour = ramp(range);
  const at = (share: number): number => low + share * (high - low);
  return {
    stops: [0, 0.5, 1].map(at),
    at,
    of: (value) => colour((value - low) / (high - low || 1)),
  };
}

/** Over the values' own range, unless that is so narrow that it would show mere rounding. */
export function coefficientColours(values: readonly number[]): Colours {
  const [low, high] = extent(values);
  const limit = largest(values);
  if (low * high < 0 || limit === 0) return linear(-limit, limit, DIVERGING);
  const flat = high - low < 0.02 * limit;
  const arm = (high > 0 ? POSITIVE : NEGATIVE).slice(flat ? 0 : 1);
  return high > 0
    ? linear(flat ? 0 : low, high, arm)
    : linear(low, flat ? 0 : high, arm.toReversed());
}

/** Over the values' own range, for what has no natural zero. */
export function levelColours(values: readonly number[]): Colours {
  return linear(...extent(values), AMOUNT);
}

/** Against the typical error, so that a mean residual that is mere noise stays pale. */
export function errorColours(typical: number): Colours {
  const limit = roundedUp(2 * typical);
  return linear(-limit, limit, DIVERGING);
}

export function amountColours(values: readonly number[]): Colours {
  return linear(0, largest(values), AMOUNT);
}
