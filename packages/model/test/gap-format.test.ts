import { grouped } from "@slowvary/problem";
import { expect, test } from "vitest";
import { formatGap, NO_GAP } from "../src/gap.js";

test("gaps and counts are written as Intl writes them", () => {
  const options = { style: "percent", maximumSignificantDigits: 2, roundingMode: "ceil" } as const;
  const percent = new Intl.NumberFormat("en-US", options);
  for (let power = -9; power < 3; power++) {
    for (const digits of [1, 1.01, 1.1, 2.9, 7, 7.000001, 9.9, 9.91, Math.PI]) {
      const gap = Number(`${digits}e${power}`);
      expect(formatGap(gap)).toBe(percent.format(gap <= NO_GAP ? 0 : gap));
    }
  }
  for (const count of [0, 999, 1000, -123_456, 1_234_567, 1234.5678, 1e21]) {
    expect(grouped(count)).toBe(count.toLocaleString("en-US"));
  }
});
