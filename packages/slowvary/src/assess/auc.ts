import type { HeldRows } from "@slowvary/statistics";

/**
 * The weighted share of the pairs of a "yes" and a "no" in which the "yes" has the higher prediction,
 * with a tie as half. `order` lists rows by ascending prediction. Undefined without both outcomes.
 */
export function areaUnderCurve(
  order: Int32Array,
  predicted: Float64Array,
  { target, weight }: Pick<HeldRows, "target" | "weight">,
): number | undefined {
  let [won, allYes, allNo, yes, no] = [0, 0, 0, 0, 0];
  order.forEach((r, k) => {
    if (target[r] === 1) yes += weight[r];
    else no += weight[r];
    if (predicted[order[k + 1]] === predicted[r]) return;
    won += yes * (allNo + no / 2);
    [allYes, allNo, yes, no] = [allYes + yes, allNo + no, 0, 0];
  });
  const area = won / allYes / allNo;
  return Number.isFinite(area) ? Math.min(1, area) : undefined;
}
