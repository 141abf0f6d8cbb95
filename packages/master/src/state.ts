import type { Program, Row } from "./program.js";

/** A program with its columns in parallel arrays. It survives a structured clone. */
export interface FlatProgram {
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The indices of the integer columns, ascending. Empty for an LP. */
  readonly integers: readonly number[];
  readonly rows: readonly Row[];
}

/** Rows, columns and nonzeros together: a rough measure of the work in one simplex iteration. */
export function sizeOf({ costs, rows }: FlatProgram): number {
  return rows.reduce((size, row) => size + 1 + row.indices.length, costs.length);
}

/** A program as it stands after a model's edits. A malformed edit throws a RangeError. */
export class ProgramState implements FlatProgram {
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integers: number[] = [];
  readonly rows: Row[];

  constructor({ columns, rows }: Program) {
    this.costs = new Float64Array(columns.length);
    this.lower = new Float64Array(columns.length);
    this.upper = new Float64Array(columns.length);
    columns.forEach(({ cost, lower, upper, integer }, j) => {
      if (!Number.isFinite(cost)) throw badCost(j, cost);
      if (!isRange(lower, upper)) throw badRange(`Column ${j}`, lower, upper);
      this.costs[j] = cost;
      this.lower[j] = lower;
      this.upper[j] = upper;
      if (integer) this.integers.push(j);
    });
    rows.forEach((row, i) => this.validateRow(row, i));
    this.rows = [...rows];
  }

  addRows(rows: readonly Row[]): void {
    rows.forEach((row, i) => this.validateRow(row, this.rows.length + i));
    for (const row of rows) this.rows.push(row);
  }

  setCosts(costs: Float64Array): void {
    this.validateLength(costs, "costs");
    for (let j = 0; j < costs.length; j++) {
      if (!Number.isFinite(costs[j])) throw badCost(j, costs[j]);
    }
    this.costs.set(costs);
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.validateLength(lower, "lower bounds");
    this.validateLength(upper, "upper bounds");
    for (let j = 0; j < lower.length; j++) {
      if (!isRange(lower[j], upper[j])) throw badRange(`Column ${j}`, lower[j], upper[j]);
    }
    this.lower.set(lower);
    this.upper.set(upper);
  }

  private validateLength(values: Float64Array, what: string): void {
    if (values.length !== this.costs.length) {
      throw new RangeError(`Got ${values.length} ${what} for ${this.costs.length} columns.`);
    }
  }

  private validateRow({ indices, values, lower, upper }: Row, i: number): void {
    if (!isRange(lower, upper)) throw badRange(`Row ${i}`, lower, upper);
    if (indices.length !== values.length) {
      throw new RangeError(`Row ${i} has ${indices.length} indices and ${values.length} values.`);
    }
    for (let k = 0; k < indices.length; k++) {
      if (this.costs[indices[k]] === undefined) {
        throw new RangeError(`Row ${i} names column ${indices[k]} of ${this.costs.length}.`);
      }
      if (!Number.isFinite(values[k])) {
        throw new RangeError(`Row ${i} has the coefficient ${values[k]}; it must be finite.`);
      }
    }
  }
}

// Crossed bounds are well formed: they make the program infeasible.
function isRange(lower: number, upper: number): boolean {
  return lower < Infinity && upper > -Infinity;
}

function badRange(what: string, lower: number, upper: number): RangeError {
  return new RangeError(`${what} cannot have the bounds [${lower}, ${upper}].`);
}

function badCost(j: number, cost: number): RangeError {
  return new RangeError(`Column ${j} has the cost ${cost}; it must be finite.`);
}
