import { createOracle } from "@slowvary/oracle";
import { SMALL, SMALL_OPTIONS } from "./data.js";

/** The cost of feature a at the first vertex and b at the second. */
export function costOf(a, b) {
  const { ridge, smooth } = SMALL_OPTIONS;
  const z = [a, b].flatMap((chosen) => SMALL.vertices[0].X[0].map((_, d) => Number(d === chosen)));
  return createOracle(SMALL, { ridge, smooth }).evaluate(z).value;
}
