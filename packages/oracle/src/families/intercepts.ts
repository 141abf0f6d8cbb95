// An intercept has no ridge, so nothing holds it where all targets are 0, or all are "yes".
import { forestOf, smoothOf } from "@slowvary/problem";
import { predictorsOf, type Coefficients, type FamilyRegression, type Rows } from "./rows.js";

/** Such an intercept stops once every row's η is this far out: a mean within 1e-13 of its target. */
export const INTERCEPT_CAP = 30;

/** Vertices whose intercepts can move together at no cost. */
type Group = readonly number[];

interface Intercepts {
  /** The groups whose best intercepts are finite, and the others with the way that they run. */
  readonly held: readonly Group[];
  readonly capped: readonly { readonly group: Group; readonly direction: 1 | -1 }[];
  /** With no weight on the capped groups' rows, whose deviance tends to 0 whatever the features do. */
  readonly rows: Rows;
}

/** With the intercepts apart, and smoothed. */
const known = [new WeakMap<Rows, Intercepts>(), new WeakMap<Rows, Intercepts>()];

export function interceptsOf(regression: FamilyRegression): Intercepts {
  const { rows, graph, intercept } = regression;
  if (intercept === undefined) return { held: [], capped: [], rows };
  const isSmoothed = smoothOf(regression, intercept) > 0;
  const cache = known[Number(isSmoothed)];
  if (!cache.has(rows)) {
    const groups = isSmoothed ? forestOf(graph).trees : graph.neighbours.map((_, t) => [t]);
    cache.set(rows, sortGroups(regression, groups));
  }
  return cache.get(rows)!;
}

function sortGroups({ family, rows }: FamilyRegression, groups: readonly Group[]): Intercepts {
  const { starts, y } = rows;
  const held: Group[] = [];
  const capped: Intercepts["capped"][number][] = [];
  for (const group of groups) {
    let [aboveLeast, belowMost] = [false, false];
    for (const t of group) {
      for (let i = starts[t]; i < starts[t + 1]; i++) {
        aboveLeast ||= rows.weights[i] > 0 && y[i] > 0;
        belowMost ||= rows.weights[i] > 0 && y[i] < family.most;
      }
    }
    if (aboveLeast === belowMost) held.push(group);
    else capped.push({ group, direction: aboveLeast ? 1 : -1 });
  }
  if (capped.length === 0) return { held, capped, rows };
  const weights = rows.weights.slice();
  for (const { group } of capped) for (const t of group) weights.fill(0, starts[t], starts[t + 1]);
  return { held, capped, rows: { ...rows, weights } };
}

/** The vertices whose intercepts stop at the cap, ascending. The support makes no difference. */
export function cappedVertices(regression: FamilyRegression): number[] {
  return interceptsOf(regression)
    .capped.flatMap(({ group }) => group)
    .sort((a, b) => a - b);
}

/** Puts the intercepts that nothing holds at the cap. */
export function withCaps<Result extends Coefficients>(
  regression: FamilyRegression,
  fit: Result,
): Result {
  const { capped } = interceptsOf(regression);
  if (capped.length === 0) return fit;
  const { rows, intercept } = regression;
  let at = 0;
  const places = fit.support.map(
    (selected) => (at += selected.length) - selected.length + selected.indexOf(intercept!),
  );
  const eta = predictorsOf(rows, fit);
  const coefficients = fit.coefficients.slice();
  for (const { group, direction } of capped) {
    let nearest = Infinity;
    for (const t of group) {
      for (let i = rows.starts[t]; i < rows.starts[t + 1]; i++) {
        if (rows.weights[i] === 0) continue;
        nearest = Math.min(nearest, direction * (eta[i] - coefficients[places[t]]));
      }
    }
    for (const t of group) coefficients[places[t]] = direction * (INTERCEPT_CAP - nearest);
  }
  return { ...fit, coefficients };
}
