import { sumOfNorms } from "../sum-of-norms.js";

export const method: ReturnType<typeof sumOfNorms> = sumOfNorms(2);
