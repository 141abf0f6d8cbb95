// Models with no features. A level is the η of a mean rate.
import type { Family, Targets } from "@slowvary/oracle/core";

/** Weighted sums of the targets and the exposures. */
function totalsOf(parts: readonly Targets[]): { events: number; exposure: number; rows: number } {
  let [events, exposure, rows] = [0, 0, 0];
  for (const { y, weights, offsets } of parts) {
    for (let i = 0; i < y.length; i++) {
      const weight = weights ? weights[i] : 1;
      events += weight * y[i];
      exposure += offsets ? weight * Math.exp(offsets[i]) : weight;
    }
    rows += y.length;
  }
  return { events, exposure, rows };
}

/** A target that never varies from 0, or from "yes", has no finite level. */
function levelOf(family: Family, rate: number): number {
  const level = family.link(rate);
  return Number.isFinite(level) ? level : 0;
}

export function overallLevel(family: Family, parts: readonly Targets[]): number {
  const { events, exposure } = totalsOf(parts);
  return levelOf(family, events / exposure);
}

/** Each vertex's own, as if it had one more row at the overall rate, which keeps it finite. */
export function vertexLevels(family: Family, vertices: readonly Targets[]): number[] {
  const all = totalsOf(vertices);
  return vertices.map((vertex) => {
    const { events, exposure } = totalsOf([vertex]);
    return levelOf(family, (events + all.events / all.rows) / (exposure + all.exposure / all.rows));
  });
}

/** The deviance of giving each part one level. */
export function devianceAt(
  family: Family,
  parts: readonly Targets[],
  levelAt: (part: number) => number,
): number {
  let sum = 0;
  parts.forEach(({ y, weights, offsets }, t) => {
    const level = levelAt(t);
    for (let i = 0; i < y.length; i++) {
      const eta = offsets ? level + offsets[i] : level;
      sum += (weights ? weights[i] : 1) * family.deviance(y[i], eta, family.mean(eta));
    }
  });
  return sum;
}
