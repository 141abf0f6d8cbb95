import { atOnce } from "@slowvary/linalg";
import { residualAt } from "@slowvary/oracle/core";
import { spread, type Fit, type Problem } from "@slowvary/problem";
import { ExchangeTable } from "@slowvary/search";

/** A fit's coefficients, and for each unused feature the coefficient that it would enter with. */
export class LikelyCoefficients {
  readonly beta: Float64Array;
  private readonly residual: Float64Array;
  private readonly tables: ExchangeTable[];

  constructor(
    private readonly problem: Problem,
    readonly fit: Fit,
  ) {
    const { features, vertices, ridge } = problem;
    this.beta = spread(fit.support, features, fit.coefficients);
    this.residual = residualAt(problem, this.beta);
    this.tables = vertices.map(({ gram }, t) =>
      atOnce(ExchangeTable.build(gram, features, () => ridge, fit.support[t])),
    );
  }

  ifOn(t: number, d: number): number {
    const at = t * this.problem.features;
    const selected = this.fit.support[t];
    if (selected.includes(d)) return this.beta[at + d];
    const others = selected.map((e) => this.beta[at + e]);
    return this.tables[t].entering(
      others,
      d,
      this.residual[at + d],
      selected.length < this.problem.local,
    );
  }
}
