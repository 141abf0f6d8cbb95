import { minimiseOverHull, Relaxation, type HullPoint, type Mixture } from "@slowvary/exact";
import type { MasterSolver } from "@slowvary/master";
import { everywhere, familyCut, fitFamilyInSlices, ROW_WORK } from "@slowvary/oracle/core";
import { tangentAt, workingInSlices, type Coefficients, type Cut } from "@slowvary/oracle/core";
import { gather, spread, supportOf } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";
import type { FamilyProblem } from "./problem.js";

/** Newton's method stops after a step that gains this share. A rough fit only weakens the cut. */
const TOLERANCE = 1e-5;
/** About so many passes over the rows go into a round. */
const PASSES = 6;

/**
 * The perspective relaxation over single coefficients, for supports that differ. The working problem
 * at the last point mixes the atoms, Newton's method fits that z, and the cut is the dual's.
 */
export class FamilyRelaxation extends Relaxation {
  private last: Coefficients;

  constructor(
    proof: Proof,
    private readonly family: FamilyProblem,
    backend: MasterSolver,
  ) {
    super(proof, backend, new Float64Array(family.graph.size * family.features).fill(family.ridge));
    this.last = proof.best;
  }

  protected override async minimise(mixture: Mixture, tolerance: number): Promise<HullPoint> {
    const { proof, family } = this;
    const D = family.features;
    const guide = await proof.through(workingInSlices(family, this.last));
    const point = await minimiseOverHull(proof, this.delta, mixture, tolerance, guide);
    const support = supportOf(point.z, D);
    const fit = await proof.through(
      fitFamilyInSlices(family, support, {
        start: { support, coefficients: gather(support, D, point.beta) },
        z: gather(support, D, point.z),
        tolerance: TOLERANCE,
      }),
    );
    this.last = fit;
    const paid = point.atoms.reduce((sum, atom, k) => sum + point.weights[k] * atom.penalty, 0);
    return {
      ...point,
      value: fit.objective + paid,
      beta: spread(support, D, fit.coefficients),
      work: point.work + family.rows.y.length * (D * D + PASSES * ROW_WORK),
    };
  }

  protected override cutAt({ z, beta }: HullPoint): Cut {
    const { family } = this;
    const { features: D, graph } = family;
    const support = supportOf(z, D);
    const fit = { support, coefficients: gather(support, D, beta) };
    return familyCut(family, tangentAt(family, fit, everywhere([...Array(D).keys()], graph.size)));
  }
}
