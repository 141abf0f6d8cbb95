import type { PlanStep } from "../root.js";

export const shiftEvenly: PlanStep = {
  name: "even shift",
  async run({ relaxation, shifts, region }) {
    relaxation.delta = await shifts.even(region);
  },
};

export const aimAtBest: PlanStep = {
  name: "shift aimed at the best model",
  async run({ relaxation, shifts, region }) {
    relaxation.delta = await shifts.aimAtBest(region, relaxation.delta);
  },
};
