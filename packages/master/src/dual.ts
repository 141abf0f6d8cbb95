import type { Column, Program } from "./program.js";
import { costScale, rowScale } from "./scale.js";
import type { FlatProgram } from "./state.js";

/** An LP whose optimum holds another's row duals. */
export interface DualProgram extends Program {
  /** Reads the primal's row duals from an optimal point of this program. */
  rowDuals(point: Float64Array): Float64Array;
}

/**
 * The dual of an LP, as a minimisation. Each finite side of a row or a column gets a price ≥ 0, and
 * each column gives a row: Aᵀ·y + (price of lower) − (price of upper) = cost. A fixed column
 * constrains no price, so it moves into the right-hand sides instead.
 */
export function dualOf({ costs, lower, upper, rows }: FlatProgram): DualProgram {
  // Costs become right-hand sides and rows become columns, where an adapter would not rescale them.
  const scale = costScale(costs, 1);
  const factors = rows.map(rowScale);
  const columns: Column[] = [];
  const balances = Array.from(costs, (cost) => ({
    indices: [] as number[],
    values: [] as number[],
    lower: cost * scale,
    upper: cost * scale,
  }));
  const isFixed = (j: number): boolean => lower[j] === upper[j];

  /** Prices one side of `terms`, and returns the price's column. */
  function price(terms: [number, number][], side: number, sign: 1 | -1): number | undefined {
    if (!Number.isFinite(side) || terms.length === 0) return undefined;
    for (const [j, value] of terms) {
      balances[j].indices.push(columns.length);
      balances[j].values.push(sign * value);
    }
    return columns.push({ cost: -sign * side, lower: 0, upper: Infinity }) - 1;
  }

  const rowPrices = rows.map((row, i) => {
    const terms: [number, number][] = [];
    let fixed = 0;
    row.indices.forEach((j, k) => {
      if (isFixed(j)) fixed += row.values[k] * lower[j];
      else terms.push([j, row.values[k] * factors[i]]);
    });
    const scaled = (side: number): number => (side - fixed) * factors[i];
    return [price(terms, scaled(row.lower), 1), price(terms, scaled(row.upper), -1)];
  });
  for (let j = 0; j < costs.length; j++) {
    if (isFixed(j)) continue;
    price([[j, 1]], lower[j], 1);
    price([[j, 1]], upper[j], -1);
  }

  return {
    columns,
    rows: balances.filter((_, j) => !isFixed(j)),
    rowDuals(point) {
      const at = (column: number | undefined): number => (column === undefined ? 0 : point[column]);
      return Float64Array.from(
        rowPrices,
        ([ofLower, ofUpper], i) => ((at(ofLower) - at(ofUpper)) * factors[i]) / scale,
      );
    },
  };
}
