/** Stands for a figure that a model does not have. */
export const NONE = "–";

type Figure = number | null | undefined;

function written(value: Figure, options: Intl.NumberFormatOptions): string {
  if (typeof value !== "number" || !Number.isFinite(value)) return NONE;
  return value
    .toLocaleString("en-US", { signDisplay: "negative", ...options } as object)
    .replace("-", "−");
}

export function showNumber(value: Figure, maximumSignificantDigits = 3): string {
  const extreme = value && Math.abs(Math.log10(Math.abs(value)) - 2.5) > 6.5;
  return written(value, {
    maximumSignificantDigits,
    notation: extreme ? "scientific" : "standard",
  });
}

export function showR2(r2: Figure): string {
  return written(r2, { minimumFractionDigits: 3, maximumFractionDigits: 3 });
}

/** The name and the form of a saved `r2`, which for a yes-or-no or count target is a share of the deviance. */
export function scoreOf(isDeviance: boolean): { name: string; show(r2: Figure): string } {
  if (!isDeviance) return { name: "R²", show: showR2 };
  const show = (r2: Figure): string => written(r2, { style: "percent", minimumFractionDigits: 1 });
  return { name: "deviance explained", show };
}

/** Rounded up, so that the page never claims more than was proven. */
export function showGap(gap: Figure): string {
  if (gap && gap < 1e-6) return "<0.0001%";
  return written(gap, {
    style: "percent",
    maximumSignificantDigits: 2,
    roundingMode: "ceil",
  } as object);
}
