import { noiseMet, type Smoother } from "./smoother.js";
import type { GroupSums } from "./sums.js";

/** The ridge on the scores, in rows: where it starts, and its least. */
const [FIRST, LIGHTEST] = [10, 1e-3];
const STEPS = 3;

/** A score for each level, drawn toward 0 by a ridge whose weight comes from Fellner and Schall's update. */
export function scoreSmoother(sums: GroupSums): Smoother {
  const { places: n, groups, mass, rows } = sums;
  const heaviest = 10 * sums.total;
  // The score of a level with one row could only be that row's error.
  const scored = [...sums.counts().entries()].filter(([, count]) => count > 1).map(([j]) => j);
  let ridge = FIRST;
  let last = new Float64Array(n);

  return (problem) => {
    const { strengths, b, spreads } = problem;
    // Levels may be thousands, so A is never formed. Its diagonal before centring bounds it.
    const [upper, diagonal] = [new Float64Array(n), new Float64Array(n)];
    for (let g = 0, at = 0; g < groups; g++) {
      for (let j = 0; j < n; j++, at++) {
        if (mass[at] === 0) continue;
        upper[j] += strengths[g] ** 2 * mass[at];
        diagonal[j] += strengths[g] ** 2 * mass[at] * (1 - mass[at] / rows[g]);
      }
    }
    const y = last.slice();
    for (let step = 0; step < STEPS; step++) {
      const pull = b.slice();
      for (let g = 0; g < groups; g++) sums.addProduct(g, y, -(strengths[g] ** 2), pull);
      for (const j of scored) y[j] = (pull[j] + upper[j] * y[j]) / (upper[j] + ridge);
    }
    let [freedom, doubt, size, scatter] = [0, 0, 0, 0];
    for (const j of scored) {
      const own = diagonal[j] / (upper[j] + ridge);
      freedom += own;
      doubt += own ** 2;
      size += y[j] ** 2;
      for (const pull of spreads) scatter += pull[j] ** 2 / (upper[j] + ridge);
    }
    const noise = noiseMet(problem, scatter, freedom);
    ridge = Math.min(heaviest, Math.max(LIGHTEST, (noise * freedom) / size || heaviest));
    last = y;
    return { y, freedom, doubt: Math.sqrt(doubt), noise, isStraight: false };
  };
}
