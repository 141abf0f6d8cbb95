import { seeded } from "@slowvary/reference";
import { expect } from "vitest";
import type { Model } from "../src/index.js";

export type Row = Record<string, string | number | boolean | null>;

export const WEIGHTS = {
  local: 3,
  global: 4,
  changes: 4,
  ridge: 0.5,
  smooth: 2,
  gap: 1e-9,
  threads: 1,
} as const;
export const OPTIONS = { target: "y", by: "site", ...WEIGHTS } as const;

/** Three sites, two numbers (one with gaps), a category with gaps, and a boolean. */
export function sampleRows(count = 90, seed = 1): Row[] {
  const random = seeded(seed);
  const draw = (size: number) => Math.round(100 * size * random.normal()) / 100;
  return Array.from({ length: count }, (_, r) => {
    const [site, a, b] = [1 + (r % 3), draw(2), 2000 + Math.round(draw(900))];
    const [kind, flag] = [random.pick(["café", "shop", "two, words", null]), random.below(2) === 1];
    const y = site * a + b / 400 + (kind === "shop" ? 6 : 0) + (flag ? 1 : 0) + draw(0.5);
    return { site, a, b: r % 7 === 3 ? null : b, kind, flag, y: +y.toFixed(3) };
  });
}

export function toCsv(
  rows: readonly Row[],
  separator = ",",
  spell = (value: Row[string]) => String(value ?? ""),
): string {
  const field = (text: string) => (text.includes(separator) ? `"${text}"` : text);
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(spell))];
  return lines.map((cells) => `${cells.map(field).join(separator)}\n`).join("");
}

export const fileOf = (content: string | Uint8Array, name = "data.csv") =>
  new File([content as BlobPart], name);

export function expectClose(
  actual: readonly unknown[],
  expected: readonly number[],
  digits = 7,
): void {
  expect(actual).toEqual(expected.map((value) => expect.closeTo(value, digits)));
}

/** Compares by name, so the order and letter case of the columns do not matter. */
export function expectSameModel(actual: Model, expected: Model): void {
  const entries = (model: Model) =>
    model
      .tidy()
      .map(
        ({ vertex, feature, coefficient }) =>
          [`${vertex} ${feature.toLowerCase()}`, coefficient] as const,
      );
  const near = entries(expected).map(([key, value]) => [key, expect.closeTo(value, 6)]);
  expect(Object.fromEntries(entries(actual))).toEqual(Object.fromEntries(near));
  expect(actual.objective).toBeCloseTo(expected.objective, 7);
  expect(actual.features.length).toBe(expected.features.length);
}
