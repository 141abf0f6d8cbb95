import { costScale, rowScale, type FlatProgram, type Row } from "@slowvary/master";
import type { GLPK, LP, Result } from "glpk.js/node";

/** A program in glpk.js's form, and the way back from its answers. */
export interface Translation {
  readonly lp: LP;
  point(result: Result): Float64Array;
  duals(result: Result): Float64Array;
}

/** Large costs make GLPK's absolute tolerance on reduced costs, 1e-7, a tight one. */
const LARGEST_COST = 512;
/** A term that moves a scaled row by less than this is a tenth of GLPK's feasibility tolerance. */
const SPECK = 1e-8;
/** How far fixed columns may break a row by rounding, relative to the size of its terms. */
const ROUNDING = 1e-9;

/**
 * Leaves out fixed columns and the rows that they empty, because glpk.js builds its problem anew,
 * name by name, for each solve. Returns undefined if that alone shows the program infeasible.
 */
export function translate(module: GLPK, program: FlatProgram): Translation | undefined {
  const { costs, lower, upper, integers, rows } = program;
  if (lower.some((low, j) => low > upper[j])) return undefined;
  const isFree = (j: number): boolean => lower[j] < upper[j];
  const columns = [...costs.keys()].filter(isFree);
  const scale = costScale(costs, LARGEST_COST);

  const subjectTo: LP["subjectTo"] = [];
  const rowScales = new Float64Array(rows.length);
  for (const [i, whole] of rows.entries()) {
    const row = withoutSpecks(withoutFixed(whole, program), program);
    if (row.lower > row.upper) return undefined;
    if (row.indices.length === 0) {
      if (row.lower > 0 || row.upper < 0) return undefined;
      continue;
    }
    const factor = (rowScales[i] = rowScale(row));
    subjectTo.push({
      name: String(i),
      vars: row.indices.map((j, k) => ({ name: String(j), coef: row.values[k] * factor })),
      bnds: range(module, row.lower * factor, row.upper * factor),
    });
  }

  return {
    lp: {
      name: "master",
      objective: {
        direction: module.GLP_MIN,
        name: "cost",
        vars: columns.map((j) => ({ name: String(j), coef: costs[j] * scale })),
      },
      subjectTo,
      bounds: columns.map((j) => ({ name: String(j), ...range(module, lower[j], upper[j]) })),
      generals: integers.filter(isFree).map(String),
    },
    point: ({ result }) => lower.map((low, j) => (isFree(j) ? result.vars[j] : low)),
    duals: ({ result }) => rowScales.map((factor, i) => ((result.dual?.[i] ?? 0) * factor) / scale),
  };
}

function withoutFixed(row: Row, { lower, upper }: FlatProgram): Row {
  const indices: number[] = [];
  const values: number[] = [];
  let fixed = 0;
  let size = 0;
  row.indices.forEach((j, k) => {
    if (lower[j] === upper[j]) {
      fixed += row.values[k] * lower[j];
      size += Math.abs(row.values[k] * lower[j]);
    } else if (row.values[k] !== 0) {
      indices.push(j);
      values.push(row.values[k]);
    }
  });
  const slack = indices.length === 0 ? ROUNDING * size : 0;
  return { indices, values, lower: row.lower - fixed - slack, upper: row.upper - fixed + slack };
}

/**
 * Loosens a row by the terms too small to matter. GLPK scales by geometric means, so one coefficient
 * of 1e-15 distorts the whole matrix, and it then reports wrong optima or never returns.
 */
function withoutSpecks(row: Row, { lower, upper }: FlatProgram): Row {
  const threshold = SPECK / rowScale(row);
  const kept = {
    indices: [] as number[],
    values: [] as number[],
    lower: row.lower,
    upper: row.upper,
  };
  row.indices.forEach((j, k) => {
    const value = row.values[k];
    if (Math.abs(value) * Math.max(1, upper[j] - lower[j]) > threshold) {
      kept.indices.push(j);
      kept.values.push(value);
      return;
    }
    kept.lower -= Math.max(value * lower[j], value * upper[j]);
    kept.upper -= Math.min(value * lower[j], value * upper[j]);
  });
  return kept;
}

function range(module: GLPK, lb: number, ub: number): { type: number; lb: number; ub: number } {
  if (lb === -Infinity) return { type: ub === Infinity ? module.GLP_FR : module.GLP_UP, lb, ub };
  if (ub === Infinity) return { type: module.GLP_LO, lb, ub };
  return { type: lb === ub ? module.GLP_FX : module.GLP_DB, lb, ub };
}
