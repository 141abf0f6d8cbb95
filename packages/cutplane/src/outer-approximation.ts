import { BackendError, openMaster, type MasterSolver, type Row } from "@slowvary/master";
import { cutAt, fitSupport, plainDelta, type Cut } from "@slowvary/oracle/core";
import { spread, supportOf, type Fit, type Solution, type Support } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import { cutRow, exclusionRow, withCurvature } from "./cuts.js";

/** The start's η is this much too high, so that rounding cannot put it below its own cut. */
const START_SLACK = 1e-9;

/** Linear constraints on variables in [0, 1], of which z comes first. */
export interface FeasibleSet {
  readonly variables: number;
  readonly rows: readonly Row[];
  lower(variable: number): number;
  /** All the variables for a given z. */
  complete(z: Float64Array): Float64Array;
}

/**
 * The paper's Algorithm 1: minimise η over the feasible set, above the tangents at all the supports
 * visited. A backend with lazy cuts does it in one tree; any other solves the master again.
 */
export class OuterApproximation {
  private count = 0;
  private seconds = 0;
  private readonly visited = new Set<string>();
  private readonly delta: Float64Array;
  /** The objective is divided by this for the backend. */
  private scale = 1;

  constructor(
    private readonly proof: Proof,
    private readonly set: FeasibleSet,
    private readonly options: {
      readonly backend: MasterSolver;
      readonly gap: number;
      readonly mu: number;
      /** A support's best fit, and the tangent there. Default: those of squared error. */
      readonly evaluate?: (support: Support) => { fit: Fit; tangent: Cut };
    },
  ) {
    this.delta = plainDelta(proof.problem);
  }

  get cuts(): NonNullable<Solution["cuts"]> {
    return { count: this.count, secondsEach: this.count > 0 ? this.seconds / this.count : 0 };
  }

  /** Starts from the proof's best model, if it has one. Returns once no support is left to try. */
  async solve(): Promise<void> {
    const { proof, set } = this;
    const { backend, gap } = this.options;
    await proof.pause();
    const warm = proof.best.objective < Infinity;
    this.scale = Math.abs(warm ? proof.best.objective : proof.floor) || Math.abs(proof.floor) || 1;
    const columns = Array.from({ length: set.variables }, (_, j) => {
      return { cost: 0, lower: set.lower(j), upper: 1, integer: j < this.delta.length };
    });
    const master = await openMaster(backend, {
      columns: [...columns, { cost: 1, lower: proof.floor / this.scale, upper: Infinity }],
      rows: [...set.rows, ...(warm ? [this.visit(this.bestZ())] : [])],
    });
    try {
      for (let excluded = false; ;) {
        const solving = master.solve({
          ...proof.limits,
          // Half, so that the backend's own gap cannot use up the proof's.
          gap: gap / 2,
          start: excluded ? undefined : this.start(),
          lazyCuts: backend.capabilities.lazyCuts
            ? (point, bound) => this.lazyCuts(point, bound)
            : undefined,
        });
        const { status, point, bound } = await proof.awaiting(solving);
        if (status === "infeasible") return proof.raise(proof.best.objective);
        if (status === "unbounded")
          throw new BackendError(backend.name, "it called a bounded MILP unbounded");
        proof.raise(bound * this.scale);
        const z = point?.subarray(0, this.delta.length);
        // A support comes back only if the backend's tolerances hide the last of the gap.
        const repeated = z !== undefined && this.visited.has(keyOf(z));
        const row = z && (repeated ? exclusionRow(z) : this.visit(z));
        await proof.pause();
        if (!row || status !== "optimal") return proof.stop(status);
        if (repeated) proof.discard(proof.best.objective);
        excluded ||= repeated;
        master.addRows([row]);
      }
    } finally {
      master.dispose();
    }
  }

  private bestZ(): Float64Array {
    return spread(this.proof.best.support, this.proof.problem.features);
  }

  /** The best model as a point of the master. */
  private start(): Float64Array | undefined {
    const { objective } = this.proof.best;
    if (objective === Infinity) return undefined;
    return Float64Array.from([
      ...this.set.complete(this.bestZ()),
      Math.max(objective, this.proof.floor) / this.scale + START_SLACK,
    ]);
  }

  private lazyCuts(point: Float64Array, bound: number): Row[] {
    this.proof.raise(bound * this.scale);
    this.proof.report();
    const z = point.subarray(0, this.delta.length);
    return this.visited.has(keyOf(z)) ? [] : [this.visit(z)];
  }

  /** Offers a support to the proof, and returns the cut there. */
  private visit(z: Float64Array): Row {
    const began = performance.now();
    const { problem, floor } = this.proof;
    const support = supportOf(z, problem.features);
    const { fit, tangent } = this.options.evaluate?.(support) ?? this.leastSquares(support);
    this.proof.offer(fit);
    const row = cutRow(
      withCurvature(tangent, z, this.options.mu),
      this.set.variables,
      floor,
      this.scale,
    );
    this.visited.add(keyOf(z));
    this.count++;
    this.seconds += (performance.now() - began) / 1000;
    return row;
  }

  private leastSquares(support: Support): { fit: Fit; tangent: Cut } {
    const { problem } = this.proof;
    const fit = fitSupport(problem, support);
    const beta = spread(support, problem.features, fit.coefficients);
    return { fit, tangent: cutAt(problem, this.delta, beta) };
  }
}

function keyOf(z: Float64Array): string {
  return supportOf(z, z.length).join();
}
