import type { Training } from "@slowvary/model";
import type { HeldRows } from "@slowvary/statistics";

/** From each vertex's error on the held rows, and the error of one mean for all. */
export function vertexScores(
  { weight, starts }: HeldRows,
  errors: readonly number[],
  total: number,
): Pick<Training, "r2" | "rmse" | "vertexRmse"> {
  const sum = (values: Iterable<number>): number => {
    let result = 0;
    for (const value of values) result += value;
    return Math.max(0, result);
  };
  return {
    r2: total > 0 ? 1 - sum(errors) / total : null,
    rmse: Math.sqrt(sum(errors) / sum(weight)),
    vertexRmse: errors.map((error, t) => {
      const rows = sum(weight.subarray(starts[t], starts[t + 1]));
      return rows > 0 ? Math.sqrt(Math.max(0, error) / rows) : null;
    }),
  };
}
