/** A smaller gap is rounding. */
export const NO_GAP = 1e-9;
/** A solve that ends within this is called optimal. */
export const SMALL_GAP = 1e-4;

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  const options = { style: "percent", maximumSignificantDigits: 2, roundingMode: "ceil" } as const;
  return (gap <= NO_GAP ? 0 : gap).toLocaleString("en-US", options);
}
