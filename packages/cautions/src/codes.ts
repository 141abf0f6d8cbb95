import { createWarning, type Warning } from "@slowvary/problem";
import type { HeldColumn } from "@slowvary/statistics";
import { isCodeName, isGroupName, isQuantityName } from "./names.js";
import { groupsOf, medianOf, spreadRows, squaresOf, sumOf, valuesAt } from "./sample.js";
import type { PredictedSample } from "./sample.js";
import { named, typed } from "./words.js";

const MOST_ROWS = 5000;
/** The share of the squared error that must jump from code to code: under a name like "region", and under any other. */
const [JUMPS_IF_NAMED, JUMPS] = [0.1, 0.4];

/** Columns of whole numbers that name things, and were read as amounts. */
export function codesAsNumbers({ rows, fitted }: PredictedSample): Warning[] {
  const picked = spreadRows(rows.count, MOST_ROWS);
  const residuals = rows.target.map((value, r) => value - fitted[r]);
  const names = rows.columns
    .filter((column) => column.kind === "number" && holdsCodes(column, picked, residuals))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  const [looks, is, it] =
    names.length > 1
      ? ["look like codes", "are read as quantities", "them"]
      : ["looks like a code", "is read as a quantity", "it"];
  const text =
    `${named(names)} ${looks} but ${is}, so give each value its own effect with ` +
    `--categorical ${typed(...names)}, or leave ${it} out with --drop.`;
  return [
    createWarning(text, { code: "codes-as-numbers", option: "categorical", column: names[0] }),
  ];
}

function holdsCodes(
  { name, values }: HeldColumn,
  picked: readonly number[],
  residuals: Float64Array,
): boolean {
  const isWhole = (value: number): boolean => Number.isInteger(value) && value >= 0;
  if (!picked.every((r) => isWhole(values[r]) || Number.isNaN(values[r]))) return false;
  const rows = picked.filter((r) => !Number.isNaN(values[r]));
  const codes = valuesAt(values, rows);
  const count = new Set(codes).size;
  // Two values are the same model either way.
  if (count < 3 || isQuantityName(name)) return false;
  if (isCodeName(name)) return true;
  const sizes = Float64Array.from(groupsOf(codes, codes).groups, (group) => group.count);
  if (count < 4 || medianOf(sizes) < 4) return false;
  const needed = isGroupName(name) ? JUMPS_IF_NAMED : areIssued(codes, count) ? JUMPS : Infinity;
  return needed < 1 && jumpingShare(codes, valuesAt(residuals, rows)) >= needed;
}

/** Whether values look handed out: all of one length of four digits or more, and neither years nor round. */
function areIssued(codes: Float64Array, count: number): boolean {
  const [least, most] = [Math.min(...codes), Math.max(...codes)];
  const areYears = least >= 1800 && most <= 2100;
  const areRound = codes.every((code) => code % 10 === 0);
  const isOneLength = least >= 1000 && String(least).length === String(most).length;
  return count >= 8 && isOneLength && !areYears && !areRound;
}

/**
 * The share of the residuals' variance that lies between codes, in no order. A quantity's effect is
 * smooth, so each value's mean is near that of its two neighbours: m₁ − (m₀ + m₂) / 2 is only noise.
 * For codes it has a further variance of 1.5 times that of their effects.
 */
function jumpingShare(codes: Float64Array, residuals: Float64Array): number {
  const { groups, within } = groupsOf(codes, residuals);
  const noise = within / (codes.length - groups.length);
  const bends = groups.slice(2).map((after, k) => {
    const [before, own] = [groups[k], groups[k + 1]];
    const variance = 1 / own.count + (1 / before.count + 1 / after.count) / 4;
    return { square: (own.mean - (before.mean + after.mean) / 2) ** 2, weight: 1 / variance };
  });
  const seen = sumOf(bends.map(({ square, weight }) => weight * square));
  const byChance = noise * bends.length;
  // The typical code must jump, and not just one that an odd row has to itself.
  const typical = medianOf(Float64Array.from(bends, ({ square, weight }) => weight * square));
  if (!(seen > 4 * byChance && typical > 2 * noise)) return 0;
  const effects = (seen - byChance) / sumOf(bends.map(({ weight }) => weight)) / 1.5;
  return effects / (squaresOf(residuals) / codes.length);
}
