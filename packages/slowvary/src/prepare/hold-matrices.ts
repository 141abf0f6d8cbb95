import { InputError, readRow, readVector, type Dataset, type VertexRows } from "@slowvary/problem";
import { NO_FOLD, rowsWithin } from "@slowvary/statistics";
import type { Capacity, HeldRows, SplitSettings, TargetNeed } from "@slowvary/statistics";
import { dealRows } from "./split-matrices.js";

/** The rows of matrices, or evenly spaced ones if they are too many. A row's number is that in its X, from 1. */
export function holdMatrices(
  vertices: readonly VertexRows[],
  { features, counts }: Pick<Dataset, "features" | "counts">,
  capacity: Capacity,
  parts: SplitSettings | undefined,
): HeldRows {
  const D = features.length;
  const total = counts.reduce((a, b) => a + b);
  const count = Math.min(total, rowsWithin(capacity, D));
  const columns = features.map((name) => {
    return { name, kind: "number", values: new Float64Array(count) } as const;
  });
  const [starts, lines] = [new Int32Array(vertices.length + 1), new Int32Array(count)];
  const [target, fold] = [new Float64Array(count), new Int8Array(count).fill(NO_FOLD)];
  const foldOf = parts && dealRows(counts, parts);
  const row = new Float64Array(D);
  let [held, seen] = [0, 0];
  vertices.forEach(({ X, y }, t) => {
    const targets = readVector(`vertices[${t}].y`, y);
    for (let r = 0; r < counts[t]; r++) {
      const own = foldOf?.(t, r) ?? NO_FOLD;
      if (++seen * count < (held + 1) * total) continue;
      readRow(`vertices[${t}].X`, X, r, D, row);
      for (let d = 0; d < D; d++) columns[d].values[held] = row[d];
      [target[held], lines[held]] = [targets[r], r + 1];
      fold[held++] = parts?.split === "forward" && own < parts.folds - 1 ? NO_FOLD : own;
    }
    starts[t + 1] = held;
  });
  const weight = new Float64Array(count).fill(1);
  const locate: HeldRows["locate"] = (r) => ({ row: lines[r] });
  return { count, isWhole: count === total, starts, target, weight, fold, columns, locate };
}

export function isBit(value: number): boolean {
  return value === 0 || value === 1;
}

const RULES: Partial<
  Record<TargetNeed, { holds(y: number): boolean; rule: string; option: string }>
> = {
  positive: {
    holds: (y) => y > 0,
    rule: "a logarithm needs a target above 0",
    option: "transform",
  },
  count: { holds: (y) => y >= 0, rule: "a count must be 0 or more", option: "family" },
  outcome: { holds: isBit, rule: "a yes-or-no target must be 0 or 1", option: "family" },
};

export function checkTargets({ target, starts }: HeldRows, need: TargetNeed): void {
  const { holds, rule, option } = RULES[need] ?? {};
  const r = holds ? target.findIndex((y) => !holds(y)) : -1;
  if (r < 0) return;
  const t = starts.findLastIndex((start) => start <= r);
  throw new InputError(`vertices[${t}].y[${r - starts[t]}] is ${target[r]}, but ${rule}.`, {
    code: "out-of-range",
    option,
  });
}
