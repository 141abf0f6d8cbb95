import type { Family } from "@slowvary/families";
import type { ModelData, Training } from "@slowvary/model";
import { expectedTarget } from "@slowvary/model/core";
import type { HeldRows } from "@slowvary/statistics";
import { areaUnderCurve } from "./auc.js";
import type { SummedRows } from "./evidence.js";

type Residuals = NonNullable<Training["residuals"]>;

const MOST_BINS = 20;
/** A smaller bin would show single rows. */
const LEAST_ROWS = 10;
const TAIL = 0.1;

/** Summaries of the sample's errors: held out if it was tuned. Nothing if they overflow. */
export function residualsOf(
  model: ModelData,
  sample: SummedRows,
  family?: Family,
): Residuals | undefined {
  const { starts, target, weight, count } = sample.rows;
  const heldOut = sample.heldOut?.some(Number.isFinite) ?? false;
  const sums = heldOut ? sample.heldOut! : sample.fitted;
  const predicted = new Float64Array(count);
  const scored: number[] = [];
  const vertices = model.vertices.map((_, t) => {
    let [rows, total, errors, squares, expected, variance] = [0, 0, 0, 0, 0, 0];
    for (let r = starts[t]; r < starts[t + 1]; r++) {
      if (Number.isNaN(sums[r]) || weight[r] === 0) continue;
      predicted[r] = expectedTarget(model, sums[r], t);
      const error = target[r] - predicted[r];
      scored.push(r);
      rows++;
      total += weight[r];
      errors += weight[r] * error;
      squares += weight[r] * error * error;
      expected += weight[r] * predicted[r];
      variance += weight[r] ** 2 * (family?.variance(predicted[r]) ?? 0);
    }
    return {
      ...{ rows, mean: errors / total, rmse: Math.sqrt(squares / total) },
      ...{ expected: expected / total, noise: Math.sqrt(variance) / total },
    };
  });
  if (vertices.some(({ rows, rmse }) => rows > 0 && !Number.isFinite(rmse))) return undefined;
  const each = (name: "mean" | "rmse" | "expected" | "noise"): (number | null)[] =>
    vertices.map((own) => (Number.isFinite(own[name]) ? own[name] + 0 : null));
  const order = Int32Array.from(scored.sort((a, b) => predicted[a] - predicted[b]));
  const auc = model.outcomes && areaUnderCurve(order, predicted, sample.rows);
  return {
    heldOut,
    bins: binsOf(order, predicted, sample.rows),
    rows: vertices.map(({ rows }) => rows),
    mean: each("mean"),
    rmse: each("rmse"),
    ...(family && { expected: each("expected"), noise: each("noise") }),
    ...(auc !== undefined && { auc }),
  };
}

/** Rows with the same prediction stay together, or a file sorted by its target would seem ill predicted. */
function edgesOf(order: Int32Array, predicted: Float64Array): number[] {
  const length = Math.min(MOST_BINS, Math.floor(order.length / LEAST_ROWS));
  const edges = [0];
  for (let k = 1; k < length; k++) {
    let edge = Math.round((k * order.length) / length);
    while (predicted[order[edge]] === predicted[order[edge - 1]]) edge++;
    if (Math.min(edge - edges.at(-1)!, order.length - edge) >= LEAST_ROWS) edges.push(edge);
  }
  return length > 0 ? [...edges, order.length] : edges;
}

/** Nearly equal numbers of rows, in the order of their predictions. */
function binsOf(order: Int32Array, predicted: Float64Array, held: HeldRows): Residuals["bins"] {
  const { target, weight } = held;
  const edges = edgesOf(order, predicted);
  return edges.slice(1).map((end, k) => {
    const rows = Array.from(order.subarray(edges[k], end));
    rows.sort((a, b) => target[a] - target[b]);
    const total = rows.reduce((sum, r) => sum + weight[r], 0);
    const mean = (values: Float64Array): number =>
      rows.reduce((sum, r) => sum + weight[r] * values[r], 0) / total + 0;
    const beyondTail = (sorted: readonly number[]): number => {
      let sum = 0;
      return target[sorted.find((r) => (sum += weight[r]) > TAIL * total)!] + 0;
    };
    return {
      ...{ rows: rows.length, predicted: mean(predicted), actual: mean(target) },
      ...{ low: beyondTail(rows), high: beyondTail(rows.toReversed()) },
    };
  });
}
