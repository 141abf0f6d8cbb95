import { lowestOf, SharedRelaxation, SubsetTree } from "@slowvary/exact";
import type { SharedCut, Subsets } from "@slowvary/exact";
import { dot } from "@slowvary/linalg";
import { asFit, everywhere, fitFamily, multiplyGrams, ROW_WORK } from "@slowvary/oracle/core";
import { solveShared, tangentAt, withSums } from "@slowvary/oracle/core";
import { workingProblem, type SharedFit, type Tangent } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import type { FamilyProblem } from "./problem.js";
import { certify } from "./certify.js";
import { sharedCut } from "./shared-cut.js";
import { twinsOf } from "./twins.js";

/** The guide's steps between two passes over the rows, and the passes at a node. */
const [MOST_STEPS, MOST_PASSES] = [20, 6];
/** A guide that is still wrong at this pass is made afresh, by Newton's method, which takes about so many steps. */
const [FRESH_FROM, NEWTON_STEPS] = [2, 4];
/** The guide goes on while its relaxation could close this share of the way to the cutoff, */
const ROOM = 1;
/** or this share at a node so far below the cutoff that its bound may be the one reported. */
const [FAR, ROOM_IF_FAR] = [0.02, 0.1];
/** Twins have the same gain but for rounding, and must not keep each other out of the relaxation. */
const ENTRY = 1 - 1e-9;
/** An iterative solve's error, as a share of the working problem's yᵀy. */
const TOLERANCE = 1e-9;
/** The memory of a node's guide and start, for each coefficient. */
const GUIDE_BYTES = 32;

/**
 * The tree for one support at all vertices. A Gaussian guide, which needs no rows, says where to look:
 * which z, and which coefficients. Every bound is then the dual's, from one pass over the rows.
 */
export class FamilyTree extends SubsetTree {
  /** The guide that agrees with the deviance at a start. */
  private readonly guides = new WeakMap<SharedFit, Problem>();

  /** `working` is the working problem at `best`. Of the budgets, only `local` counts. */
  constructor(
    private readonly family: FamilyProblem,
    working: Problem,
    best: SharedFit,
    gap: number,
  ) {
    super(working, best, gap, GUIDE_BYTES * family.graph.size * family.features);
    this.twins = twinsOf(family);
    this.guides.set(
      best,
      this.agreeing(working, this.look(best, [...Array(family.features).keys()]).tangent),
    );
  }

  protected *relax(node: Subsets, slots: number): Generator<void> {
    const { forced, free } = node;
    const live = [...forced, ...free].sort((a, b) => a - b);
    let guide = this.guides.get(node.start!)!;
    let { z, start, bound } = node;
    let best: { cut: SharedCut; bound: number; z: Float64Array; fit: SharedFit } | undefined;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (pass >= FRESH_FROM) guide = this.refreshed(start!, z, live);
      const relaxation = yield* this.follow(guide, { ...node, z, start });
      [z, start] = [relaxation.z, relaxation.fit!];
      const { tangent, cut } = this.look(start, live);
      const own = lowestOf(cut, forced, free, slots);
      bound = Math.max(bound, own);
      if (this.discards(bound)) return;
      this.raise(bound);
      yield;
      guide = this.agreeing(guide, tangent);
      this.guides.set(start, guide);
      if (!best || own > best.bound) best = { cut, bound: own, z, fit: start };
      if (this.isSettled(Math.abs(start.objective - own), own)) break;
    }
    this.branch({ ...node, bound }, { ...best!, start: best!.fit }, slots);
  }

  /** By one pass if that shows the support to be no match, and otherwise by Newton's method. */
  protected settle(features: readonly number[], start: SharedFit | undefined): void {
    const { family } = this;
    const guess = solveShared(this.guides.get(start!)!, features, { start, tolerance: TOLERANCE });
    this.work += guess.solver.work;
    if (guess.fit.objective > this.best.objective) {
      const bound = lowestOf(this.look(guess.fit, features).cut, features, [], 0);
      if (this.discards(bound)) return;
    }
    const from = asFit(guess.fit, family.graph.size);
    const fit = fitFamily(family, from.support, { start: from });
    this.work += family.rows.y.length * NEWTON_STEPS * (features.length ** 2 + ROW_WORK);
    if (fit.objective < this.best.objective) this.best = { ...fit, features };
    this.discard(certify(family, fit).bound);
  }

  /** The guide's own relaxation of a node, as far as it is worth taking. */
  private *follow(guide: Problem, node: Subsets): Generator<void, SharedRelaxation> {
    const relaxation = new SharedRelaxation(guide, node, ENTRY);
    for (let step = 0; step < MOST_STEPS; step++) {
      this.work += relaxation.step(TOLERANCE);
      const { fit, bound } = relaxation;
      if (bound >= this.cutoff || this.isSettled(fit!.objective - bound, bound)) break;
      yield;
    }
    return relaxation;
  }

  /** Whether a bound that could rise by `room` is as good as it need be. */
  private isSettled(room: number, bound: number): boolean {
    const { cutoff } = this;
    return room < (cutoff - bound < FAR * cutoff ? ROOM : ROOM_IF_FAR) * (cutoff - bound);
  }

  /** One pass over the rows. */
  private look(at: SharedFit, live: readonly number[]): { tangent: Tangent; cut: SharedCut } {
    const { family } = this;
    const { size } = family.graph;
    const tangent = tangentAt(family, asFit(at, size), everywhere(live, size));
    this.work += family.rows.y.length * (2 * ROW_WORK + 4 * live.length);
    return { tangent, cut: sharedCut(family, tangent, live) };
  }

  /** A guide at the relaxation's true solution for z. A penalty of P / z is that of P on a column times √z. */
  private refreshed(at: SharedFit, z: Float64Array, live: readonly number[]): Problem {
    const { family } = this;
    const { rows, graph, features: D } = family;
    const roots = z.map(Math.sqrt);
    const columns = rows.columns.map((column, d) =>
      z[d] > 0 && z[d] < 1 ? column.map((x) => roots[d] * x) : column,
    );
    const rootAt = (k: number): number => roots[at.features[k % at.features.length]];
    const { support } = asFit(at, graph.size);
    const start = { support, coefficients: at.coefficients.map((beta, k) => beta / rootAt(k)) };
    const fit = fitFamily({ ...family, rows: { ...rows, columns } }, support, { start });
    const coefficients = fit.coefficients.map((beta, k) => beta * rootAt(k));
    this.work += rows.y.length * NEWTON_STEPS * (D * D + ROW_WORK);
    const { tangent } = this.look({ ...at, coefficients }, live);
    return this.agreeing(workingProblem(family, { support, coefficients }), tangent);
  }

  /** A guide with the same curvature G, and the tangent's value and slopes at its point: xy = r + Gβ. */
  private agreeing(guide: Problem, { constant, slopes, point }: Tangent): Problem {
    const { features: D, graph } = guide;
    const xy = multiplyGrams(guide, [...Array(D).keys()], point);
    const yy = (constant + dot(point, xy)) / graph.size;
    for (let i = 0; i < xy.length; i++) xy[i] += slopes[i];
    const vertices = guide.vertices.map((own, t) =>
      withSums(own, xy.subarray(t * D, (t + 1) * D), yy),
    );
    return { ...guide, vertices };
  }
}
