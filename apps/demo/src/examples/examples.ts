/// <reference types="vite/client" />
import diamonds from "@observablehq/sample-datasets/diamonds.csv?url";
import weather from "@observablehq/sample-datasets/weather.csv?url";
import type { Choices } from "../form/choices.js";
import type { Truth } from "./truth.js";

export interface Example {
  readonly name: string;
  readonly about: string;
  readonly question: string;
  readonly credit: string;
  readonly choices: Partial<Choices>;
  load(): Promise<{ readonly file: File; readonly truth?: Truth }>;
}

async function fetched(url: string, name: string): Promise<{ file: File }> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the site answered ${response.status}.`);
  return { file: new File([await response.blob()], name) };
}

const cleared = (...names: string[]): Map<string, boolean> =>
  new Map(names.map((name) => [name, false]));

export const EXAMPLES: readonly Example[] = [
  {
    name: "Weather",
    about: "Real: daily highs, by month",
    question: "What makes a warm day in Seattle and New York, month by month?",
    credit: "Daily records from NOAA, by way of Vega and @observablehq/sample-datasets.",
    choices: {
      ...{ target: "temp_max", by: "date", grouping: "month", graph: "cycle" },
      ticked: cleared("temp_min"),
    },
    load: () => fetched(weather, "weather.csv"),
  },
  {
    name: "Diamonds",
    about: "Real: 53,940 prices, by size",
    question: "What sets a diamond's price, from the smallest stones to the largest?",
    credit: "The diamonds data of ggplot2, by way of @observablehq/sample-datasets.",
    choices: {
      ...{ target: "price", by: "carat", grouping: "bins", bins: "12" },
      ticked: cleared("x", "y", "z").set("carat", true),
    },
    load: () => fetched(diamonds, "diamonds.csv"),
  },
  {
    name: "Synthetic",
    about: "The truth is known",
    question: "Which few of 40 correlated features truly matter, and where?",
    credit: "Made in this page by the paper's generator, so the true coefficients are known.",
    choices: { target: "y", by: "vertex", auto: false },
    load: async () => (await import("./synthetic.js")).makeSynthetic(),
  },
];
