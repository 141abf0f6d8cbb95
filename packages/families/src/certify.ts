import { dot } from "@slowvary/linalg";
import { everywhere, familyCut, tangentAt } from "@slowvary/oracle/core";
import type { Cut, FamilyRegression } from "@slowvary/oracle/core";
import { spread, type Fit, type Solution } from "@slowvary/problem";
import type { Proof } from "@slowvary/search";

/** A dual value has met an objective if it is within this share, and this many allowances for rounding. */
const [MET, ALLOWANCES] = [1e-11, 4];

/**
 * The cut at a fit, and its bound on every model with that support. Newton's method is not taken at
 * its word: the bound is the fit's objective only if the dual meets that.
 */
export function certify(regression: FamilyRegression, fit: Fit): { cut: Cut; bound: number } {
  const { features: D, graph } = regression;
  const tangent = tangentAt(regression, fit, everywhere([...Array(D).keys()], graph.size));
  const cut = familyCut(regression, tangent);
  const dual = Math.max(0, cut.constant + dot(cut.gradient, spread(fit.support, D)) || 0);
  const hasMet = fit.objective - dual <= MET * fit.objective + ALLOWANCES * tangent.rounding;
  return { cut, bound: hasMet ? fit.objective : dual };
}

/** Runs a search that leaves nothing open. If some fit could not be certified, the gap may remain, and the status says so. */
export function prove(proof: Proof, search: () => Promise<void>): Promise<Solution> {
  return proof.finish("optimal", async () => {
    await search();
    if (proof.bound < proof.cutoff) proof.stop("heuristic");
  });
}
