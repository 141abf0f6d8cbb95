import { readFileSync } from "node:fs";

/** A problem as plain rows, with no scaling and no intercept. */
export interface Instance {
  name: string;
  vertices: { X: number[][]; y: number[] }[];
  features: number;
  edges: [number, number][];
  local: number;
  global: number;
  changes: number;
  ridge: number;
  smooth: number;
  /** Features that every vertex uses. */
  required?: number[];
  /** One of them that has no ridge term. */
  intercept?: number;
  /** What it has in place of `smooth`. */
  interceptSmooth?: number;
}

export type SumOfNormsInstance = Omit<Instance, "local" | "global" | "changes" | "ridge"> & {
  norm: 1 | 2;
  lasso: number;
};

export type OptimumCase = Instance & { objective: number; coefficients: number[][] };
export type OracleCase = Omit<Instance, "local" | "global" | "changes"> & {
  points: { z: number[]; value: number; gradient: number[] }[];
};

export type SumOfNormsCase = SumOfNormsInstance & { objective: number };

function read<T>(name: string): T[] {
  return JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), "utf8"));
}

export const optimumCases = (): OptimumCase[] => read("optimum");
export const oracleCases = (): OracleCase[] => read("oracle");
export const sumOfNormsCases = (): SumOfNormsCase[] => read("sum-of-norms");
