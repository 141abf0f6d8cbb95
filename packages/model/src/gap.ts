import { grouped } from "@slowvary/problem";

/** A smaller gap is rounding. */
export const NO_GAP = 1e-9;
/** A solve that ends within this is called optimal. */
export const SMALL_GAP = 1e-4;

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  if (gap <= NO_GAP) return "0%";
  // On the decimal digits, since 100 × 0.07 is above 7; and without `Intl`, which is slow to start.
  const [mantissa, exponent] = gap.toExponential().split("e");
  const digits = Number(mantissa.replace(".", "").padEnd(2, "0").slice(0, 2));
  const power = Number(exponent) + 1;
  const percent = Number(`${mantissa.length > 3 ? digits + 1 : digits}e${power}`);
  return `${power < 0 ? percent.toFixed(-power).replace(/\.?0+$/, "") : grouped(percent)}%`;
}
