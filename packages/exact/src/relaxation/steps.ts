import type { PlanStep, Root } from "../root.js";

/** Rounds of the relaxation. Where the Lagrangian bound follows, only the solution is needed. */
const ROUNDS = { brief: 2, rough: 6, thorough: 40 };
/** Each aim uses the solution under the one before, and gains less than it did. */
const AIMS = { rough: 2, thorough: 3 };

export function relax(care: keyof typeof ROUNDS): PlanStep {
  return { name: `${care} relaxation`, run: (root) => solve(root, ROUNDS[care]) };
}

/** Moves δ to where the relaxed z is most fractional, and solves again, a few times over. */
export function aimAndRelax(care: keyof typeof AIMS): PlanStep {
  return {
    name: `${care} relaxation with aimed shifts`,
    async run(root) {
      const { relaxation, shifts, region } = root;
      if (!root.relaxed) await solve(root, ROUNDS[care]);
      for (let aim = 0; aim < AIMS[care]; aim++) {
        const { z, beta } = root.relaxed!;
        relaxation.delta = await shifts.aim(region, relaxation.delta, z, beta);
        await solve(root, ROUNDS[care]);
      }
    },
  };
}

/** Solves the relaxation under the current shift, and rounds its solution. */
async function solve(root: Root, rounds: number): Promise<void> {
  const warm = root.relaxed?.warm ?? root.relaxation.start();
  root.relaxed = await root.relaxation.bound(root.node(warm), root.raise, rounds);
  await root.propagateAndRound(root.relaxed.z);
}
