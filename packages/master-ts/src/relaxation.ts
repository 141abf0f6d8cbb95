import { costScale, type FlatProgram, type Row } from "@slowvary/master";
import { Simplex } from "./simplex.js";

/** The tableau's variable y ≥ 0 moves a column from its origin by direction · y. */
interface Variable {
  readonly column: number;
  readonly direction: 1 | -1;
}

/** One side of a row, times a factor whose sign turns it into a "≤". */
interface Inequality {
  /** The program's row, or −1 for a column's bound. */
  readonly row: number;
  readonly factor: number;
}

/** The numerical choices of one attempt at an LP. */
export interface Settings {
  /** The library's one tolerance, for feasibility, optimality and pivots alike. */
  readonly precision: number;
  /** The size of the noise that breaks ties between reduced costs, relative to the largest cost. */
  readonly perturbation: number;
  readonly scaleOf: (row: Row) => number;
}

/** Large costs make the absolute tolerance on reduced costs a tight one. */
const LARGEST_COST = 64;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * An LP in a tableau that holds only some of its rows and bounds. The tableau is dense, and few of
 * a master's rows ever bind, so they enter when the point breaks them.
 */
export class Relaxation {
  readonly simplex: Simplex;
  private readonly origin: Float64Array;
  private readonly variables: Variable[] = [];
  /** Column j owns the variables from first[j] up to first[j + 1]: none if fixed, two if free. */
  private readonly first: Int32Array;
  private readonly inequalities: Inequality[] = [];
  /** Keyed by 2 · row for an upper side, 2 · row + 1 for a lower, and −1 − column for a bound. */
  private readonly included = new Set<number>();
  private readonly costScale: number;

  constructor(
    private readonly program: FlatProgram,
    private readonly settings: Settings,
  ) {
    const { costs, lower, upper } = program;
    this.origin = new Float64Array(costs.length);
    this.first = new Int32Array(costs.length + 1);
    for (let column = 0; column < costs.length; column++) {
      // Most of a master's columns end at their lower bound, and then never need a pivot.
      const fromUpper = lower[column] === -Infinity && upper[column] < Infinity;
      const start = fromUpper ? upper[column] : lower[column];
      this.origin[column] = Number.isFinite(start) ? start : 0;
      if (lower[column] < upper[column])
        this.variables.push({ column, direction: fromUpper ? -1 : 1 });
      if (!Number.isFinite(start)) this.variables.push({ column, direction: -1 });
      this.first[column + 1] = this.variables.length;
    }
    this.costScale = costScale(costs, LARGEST_COST);
    this.simplex = new Simplex(this.variables.length, settings.precision);
    this.restoreCosts();
  }

  /** Adds one side of a row, unless it is there already. */
  include(key: number): void {
    if (this.included.has(key)) return;
    this.included.add(key);
    if (key < 0) {
      const column = -1 - key;
      const row = this.simplex.addRow(this.program.upper[column] - this.program.lower[column]);
      this.simplex.addTerm(row, this.first[column], -1);
      this.inequalities.push({ row: -1, factor: 1 });
      return;
    }
    const source = this.program.rows[key >> 1];
    const factor = this.settings.scaleOf(source) * (key & 1 ? -1 : 1);
    const side = key & 1 ? source.lower : source.upper;
    const row = this.simplex.addRow(factor * (side - activity(source, this.origin)));
    source.indices.forEach((column, k) => this.addColumn(row, column, -factor * source.values[k]));
    this.inequalities.push({ row: key >> 1, factor });
  }

  /**
   * The keys of the sides and bounds outside the tableau that a point breaks, worst first. For a
   * ray, the ones that it would break if followed far enough.
   */
  broken(x: Float64Array, isRay = false): number[] {
    const { lower, upper, rows } = this.program;
    const found: { key: number; excess: number }[] = [];
    const over = (value: number, side: number): number =>
      value - (isRay && side < Infinity ? 0 : side);
    const note = (key: number, excess: number): void => {
      if (excess > this.settings.precision && !this.included.has(key)) found.push({ key, excess });
    };
    for (let j = 0; j < x.length; j++) {
      // Variables keep a column on the right side of its origin, so only a box's top can break.
      if (lower[j] > -Infinity && lower[j] < upper[j]) note(-1 - j, over(x[j], upper[j]));
    }
    for (let i = 0; i < rows.length; i++) {
      const sum = activity(rows[i], x);
      const above = over(sum, rows[i].upper);
      const below = over(-sum, -rows[i].lower);
      if (above > 0) note(2 * i, above * this.settings.scaleOf(rows[i]));
      if (below > 0) note(2 * i + 1, below * this.settings.scaleOf(rows[i]));
    }
    return found.sort((a, b) => b.excess - a.excess).map(({ key }) => key);
  }

  /** Makes every reduced cost positive and distinct: the library's simplex cycles on ties. */
  perturbCosts(): void {
    const { matrix, width } = this.simplex;
    const size = this.settings.perturbation * LARGEST_COST;
    for (let c = 1; c < width; c++) {
      matrix[c] = Math.min(matrix[c], 0) - size * (1 + ((c * c * GOLDEN_RATIO) % 1));
    }
  }

  restoreCosts(): void {
    this.simplex.matrix.fill(0, 0, this.simplex.width);
    this.program.costs.forEach((cost, column) => this.addColumn(0, column, cost * this.costScale));
  }

  point(): Float64Array {
    const x = this.origin.slice();
    this.variables.forEach(({ column, direction }, variable) => {
      const row = this.simplex.rowByVarIndex[variable];
      if (row > 0) x[column] += direction * this.simplex.at(row, 0);
    });
    return x;
  }

  /** After `unbounded`: the direction in which the objective falls for ever. */
  ray(): Float64Array {
    const { unboundedVarIndex: entering, rowByVarIndex, colByVarIndex } = this.simplex;
    const ray = new Float64Array(this.origin.length);
    this.variables.forEach(({ column, direction }, variable) => {
      const row = rowByVarIndex[variable];
      if (variable === entering) ray[column] += direction;
      else if (row > 0) ray[column] -= direction * this.simplex.at(row, colByVarIndex[entering!]);
    });
    return ray;
  }

  /** After `optimal`: the row duals, which are the slacks' reduced costs. */
  duals(): Float64Array {
    return this.prices((column) => -this.simplex.at(0, column) / this.costScale, -1);
  }

  /** After `infeasible`: the combination of rows that cannot hold, signed like duals. */
  conflict(): Float64Array {
    const { simplex } = this;
    let worst = 1;
    for (let row = 2; row < simplex.height; row++) {
      if (simplex.at(row, 0) < simplex.at(worst, 0)) worst = row;
    }
    return this.prices((column) => simplex.at(worst, column), worst);
  }

  /** Weighs each nonbasic slack by `weightOf` its column, and the one basic in `basicRow` by 1. */
  private prices(weightOf: (column: number) => number, basicRow: number): Float64Array {
    const { colByVarIndex, rowByVarIndex } = this.simplex;
    const prices = new Float64Array(this.program.rows.length);
    this.inequalities.forEach(({ row, factor }, k) => {
      const slack = this.variables.length + k;
      const column = colByVarIndex[slack];
      const weight = column > 0 ? weightOf(column) : Number(rowByVarIndex[slack] === basicRow);
      if (row >= 0 && weight > 0) prices[row] -= factor * weight;
    });
    return prices;
  }

  private addColumn(row: number, column: number, weight: number): void {
    if (weight === 0) return;
    for (let variable = this.first[column]; variable < this.first[column + 1]; variable++) {
      this.simplex.addTerm(row, variable, weight * this.variables[variable].direction);
    }
  }
}

function activity({ indices, values }: Row, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
  return sum;
}
