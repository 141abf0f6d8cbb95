import { expect, test } from "vitest";
import { BinnedSums } from "../src/gather/bins.js";
import { isIdentifier, Tallier } from "../src/gather/identifiers.js";
import { Terms } from "../src/gather/terms.js";

const range = (n: number, value = (k: number): number => k) =>
  Array.from({ length: n }, (_, k) => value(k));
const scattered = (k: number) => (k * 7919) % 10_007;

test.each([
  ["in no order", scattered],
  ["ascending", (k: number) => k],
  ["descending", (k: number) => -k],
  ["with many ties", (k: number) => scattered(k) % 97],
])("bins of more rows than are held are even, and hold just their own rows: %s", (_, value) => {
  const values = range(10_000, value);
  const terms = new Terms();
  terms.add({ column: "y", role: "value", placeholder: 0 }, 0);
  const sink = new BinnedSums(terms, 4, { values: 1000, rows: 500 });
  values.forEach((x, k) => {
    if (k === 3210) terms.add({ column: "late", role: "missing" }, 1);
    sink.add(x, Float64Array.from(k < 3210 ? [x] : [x, 0]), { weight: 1 });
  });
  const sums = sink.finish();
  const ends = [-Infinity, ...sink.cuts, Infinity];
  expect(sums).toHaveLength(4);
  sums.forEach(({ count, moments }, bin) => {
    const inside = [...values.keys()].filter(
      (k) => values[k] > ends[bin] && values[k] <= ends[bin + 1],
    );
    expect(count).toBe(inside.length);
    expect(Math.abs(count - 2500)).toBeLessThan(110);
    expect(moments.mean[0]).toBeCloseTo(inside.reduce((sum, k) => sum + values[k], 0) / count, 7);
    expect(moments.mean[1]).toBeCloseTo(inside.filter((k) => k < 3210).length / count, 9);
  });
});

test.each([
  ["instant", [range(100)], true],
  ["shuffled", [range(101, (k) => (k * 37) % 101)], true],
  ["filtered", [range(100, (k) => k + 24 * Math.floor(k / 48))], true],
  ["n", [range(500), range(500)], true],
  ["PID", [range(100, scattered)], true],
  ["customer id", [range(100, scattered)], true],
  ["TotPop90", [range(100, scattered)], false],
  ["paid", [range(100, scattered)], false],
  ["store_id", [range(100, (k) => scattered(k) % 7)], false],
  ["hour", [range(240, (k) => k % 24)], false],
  ["hour", [range(24), range(24)], false],
])("whole numbers named %s (%#): identifier or not", (name, shards, expected) => {
  const tallier = new Tallier(name);
  for (const shard of shards) {
    tallier.startShard();
    shard.forEach((value) => tallier.add(value));
  }
  expect(isIdentifier(name, tallier.tally)).toBe(expected);
});
