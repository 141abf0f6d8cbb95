import { quote } from "@slowvary/problem";
import { indexOfName, isUsualSpan, RULES, type ColumnStyle, unitKey } from "@slowvary/table";
import type { Spelling } from "../statistics.js";

type Refuse = (reason: string) => never;

/** How both shards' rows were read. Shards that gave the same cell two meanings are refused. */
export function mergeSpellings(a: Spelling, b: Spelling, refuse: Refuse): Spelling {
  const [older, newer] = [a, b].sort((p, q) => editionOf(p) - editionOf(q));
  const changed = editionOf(older) < editionOf(newer) && newer.columns?.find(isNewReading);
  if (changed) {
    refuse(
      `some were not gathered by this release, which reads ${quote(changed.name)} in another way. ` +
        "Gather those again.",
    );
  }
  const columns = [...(a.columns ?? [])];
  const names = columns.map(({ name }) => name);
  for (const style of b.columns ?? []) {
    const k = indexOfName(names, style.name);
    if (k < 0) columns.push(style);
    else columns[k] = mergeStyles(columns[k], style, refuse);
  }
  return {
    ...b,
    ...a,
    ...(newer.rules !== undefined && { rules: newer.rules }),
    missing: [...new Set([...a.missing, ...b.missing])],
    ...(columns.length > 0 && { columns }),
  };
}

const editionOf = ({ rules }: Spelling): number => rules ?? RULES.first;

/** Whether the first edition would have made other labels or dates of the column's cells. */
function isNewReading({ years, na, zeros }: ColumnStyle): boolean {
  return na === "label" || zeros === "kept" || (years !== undefined && !isUsualSpan(years));
}

function mergeStyles(a: ColumnStyle, b: ColumnStyle, refuse: Refuse): ColumnStyle {
  const name = quote(a.name);
  if (a.unit && b.unit && unitKey(a.unit) !== unitKey(b.unit)) {
    refuse(
      `${name} is in ${quote(a.unit)} in one and ${quote(b.unit)} in another. Convert it to one unit.`,
    );
  }
  if (a.na && b.na && a.na !== b.na) {
    refuse(
      `"NA" in ${name} is a label in one and missing in another. Respell it, or gather them all with --missing NA.`,
    );
  }
  if (a.zeros && b.zeros && a.zeros !== b.zeros) {
    refuse(
      `labels like 4.1 and 4.10 in ${name} are two in one and the same in another. Put a letter before each label.`,
    );
  }
  if (!a.years || !b.years) return { ...b, ...a };
  const years = [Math.min(a.years[0], b.years[0]), Math.max(a.years[1], b.years[1])];
  const gap = Math.max(a.years[0] - b.years[1], b.years[0] - a.years[1]);
  if (years[1] - years[0] > 99 || (gap > 50 && !isUsualSpan(years))) {
    refuse(
      `the years of two digits in ${name} were read as ${a.years.join(" to ")} in one and ` +
        `${b.years.join(" to ")} in another. Write the years in full.`,
    );
  }
  return { ...b, ...a, years };
}
