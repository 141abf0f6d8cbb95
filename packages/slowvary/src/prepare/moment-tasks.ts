import { MomentAccumulator, type Moments } from "@slowvary/problem";

export const momentTasks = {
  /** Of rows that lie one after another. */
  moments({ values, columns }: { values: Float64Array; columns: number }): Moments {
    const accumulator = new MomentAccumulator(columns);
    for (let at = 0; at < values.length; at += columns) {
      accumulator.add(values.subarray(at, at + columns));
    }
    return accumulator.finish();
  },
};
