import library from "javascript-lp-solver";
import type { Steps } from "./steps.js";

/** Thrown through the library's loops, which have no other way to stop. */
const PAUSE = Symbol("pause");

/**
 * Ten pivots into one call, phase 1 copies the whole matrix, and later drops its ratio test. Called
 * afresh before then, it stays a plain dual simplex.
 */
const PHASE_1_PIVOTS = 9;
/** Matrix entries that phase 2 may touch between two pauses. */
const PHASE_2_WORK = 2e7;
/** Entries below this share of the precision count as zero. */
const NOISE = 1e-3;

// The library's check for cycles reports any repeated pivot as infeasibility.
const MODEL = /* @__PURE__ */ Object.assign(new library.Model(), { checkForCycles: false });

/**
 * javascript-lp-solver's tableau and simplex, made to pause. Going in at this level skips its
 * presolve, its time-out and its rounded solutions, none of which can be trusted, and exposes the
 * duals. Row r reads: basic variable = matrix[r][0] − Σ matrix[r][c] · (variable of column c), with
 * every variable ≥ 0. Row 0 is the objective, so it holds the reduced costs negated.
 *
 * None of this is the library's public API, which is why package.json pins its version exactly.
 */
export class Simplex extends library.Tableau {
  private pivotsMade = 0;
  private pauseAt = 0;

  /** Starts with no rows. Variables 0 to `count` − 1 are the columns; slacks follow. */
  constructor(count: number, precision: number) {
    super(precision);
    this.model = MODEL;
    this.initialize(count + 1, 1, [], {});
    for (let variable = 0; variable < count; variable++) {
      this.varIndexByCol[variable + 1] = variable;
      this.colByVarIndex[variable] = variable + 1;
      this.rowByVarIndex[variable] = -1;
    }
  }

  override pivot(row: number, column: number): void {
    if (this.pivotsMade === this.pauseAt) throw PAUSE;
    this.pivotsMade++;
    this.clearNoise(row, column);
    super.pivot(row, column);
  }

  /** Pivots until no basic variable is negative. */
  *restoreFeasibility(): Steps<"feasible" | "infeasible" | "stalled"> {
    if (!(yield* this.run(() => this.phase1(), PHASE_1_PIVOTS))) return "stalled";
    return this.feasible ? "feasible" : "infeasible";
  }

  /** From a feasible basis, pivots until no reduced cost is negative. */
  *optimise(): Steps<"optimal" | "unbounded" | "stalled"> {
    this.bounded = true;
    const pivots = Math.ceil(PHASE_2_WORK / (this.width * this.height));
    if (!(yield* this.run(() => this.phase2(), Math.min(pivots, 1000)))) return "stalled";
    return this.bounded ? "optimal" : "unbounded";
  }

  /** Adds the row slack = `constant`, to be completed with `addTerm`. Returns its number. */
  addRow(constant: number): number {
    const row = this.height++;
    if (this.matrix.length < this.height * this.width) {
      const grown = new Float64Array((Math.ceil(1.5 * this.height) + 16) * this.width);
      grown.set(this.matrix);
      this.matrix = grown;
    }
    const slack = this.width - 2 + row;
    this.varIndexByRow[row] = slack;
    this.rowByVarIndex[slack] = row;
    this.colByVarIndex[slack] = -1;
    this.matrix[row * this.width] = constant;
    return row;
  }

  /** Adds `weight` · `variable` to what a row stands for, in terms of the nonbasic variables. */
  addTerm(row: number, variable: number, weight: number): void {
    const { matrix, width } = this;
    const source = this.rowByVarIndex[variable];
    if (source < 0) {
      matrix[row * width + this.colByVarIndex[variable]] -= weight;
      return;
    }
    for (let c = 0; c < width; c++) matrix[row * width + c] += weight * matrix[source * width + c];
  }

  at(row: number, column: number): number {
    return this.matrix[row * this.width + column];
  }

  /** The library skips zeros, but spreads rounding error until the whole tableau is dense. */
  private clearNoise(row: number, column: number): void {
    const { matrix, width, height } = this;
    const noise = NOISE * this.precision;
    for (let at = row * width + 1; at < (row + 1) * width; at++) {
      if (Math.abs(matrix[at]) < noise) matrix[at] = 0;
    }
    for (let at = width + column; at < height * width; at += width) {
      if (Math.abs(matrix[at]) < noise) matrix[at] = 0;
    }
  }

  /** Returns whether the phase ended within a number of pivots that only cycling would exceed. */
  private *run(phase: () => void, pivotsPerCall: number): Steps<boolean> {
    const limit = this.pivotsMade + 200 + 20 * (this.width + this.height);
    while (this.pivotsMade < limit) {
      this.pauseAt = this.pivotsMade + pivotsPerCall;
      try {
        phase();
        return true;
      } catch (thrown) {
        if (thrown !== PAUSE) throw thrown;
      }
      yield;
    }
    return false;
  }
}
