import type { ModelData, Training } from "@slowvary/model";
import { expectedTarget } from "@slowvary/model/core";
import type { HeldRows } from "@slowvary/statistics";
import type { SummedRows } from "./evidence.js";

type Residuals = NonNullable<Training["residuals"]>;

const MOST_BINS = 20;
/** A smaller bin would show single rows. */
const LEAST_ROWS = 10;
const TAIL = 0.1;

/** Summaries of the sample's errors: held out if it was tuned. Nothing if they overflow. */
export function residualsOf(model: ModelData, sample: SummedRows): Residuals | undefined {
  const { starts, target, weight, count } = sample.rows;
  const heldOut = sample.heldOut?.some(Number.isFinite) ?? false;
  const sums = heldOut ? sample.heldOut! : sample.fitted;
  const predicted = new Float64Array(count);
  const scored: number[] = [];
  const vertices = model.vertices.map((_, t) => {
    let [rows, total, errors, squares] = [0, 0, 0, 0];
    for (let r = starts[t]; r < starts[t + 1]; r++) {
      if (Number.isNaN(sums[r]) || weight[r] === 0) continue;
      predicted[r] = expectedTarget(model, sums[r], t);
      const error = target[r] - predicted[r];
      scored.push(r);
      rows++;
      total += weight[r];
      errors += weight[r] * error;
      squares += weight[r] * error * error;
    }
    return { rows, mean: errors / total, rmse: Math.sqrt(squares / total) };
  });
  if (vertices.some(({ rows, rmse }) => rows > 0 && !Number.isFinite(rmse))) return undefined;
  return {
    heldOut,
    bins: binsOf(scored, predicted, sample.rows),
    rows: vertices.map(({ rows }) => rows),
    mean: vertices.map(({ rows, mean }) => (rows > 0 ? mean + 0 : null)),
    rmse: vertices.map(({ rows, rmse }) => (rows > 0 ? rmse : null)),
  };
}

/** Nearly equal numbers of rows, in the order of their predictions. */
function binsOf(scored: number[], predicted: Float64Array, held: HeldRows): Residuals["bins"] {
  const { target, weight } = held;
  const order = Int32Array.from(scored.sort((a, b) => predicted[a] - predicted[b]));
  const length = Math.min(MOST_BINS, Math.floor(order.length / LEAST_ROWS));
  const edge = (k: number): number => Math.round((k * order.length) / length);
  return Array.from({ length }, (_, k) => {
    const rows = Array.from(order.subarray(edge(k), edge(k + 1)));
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
