import { DAY, FIRST_COLUMN, TARGET, type FeatureColumn } from "@slowvary/statistics";
import { secondsOf } from "./read/dates.js";
import { labelsOf } from "./read/labels.js";
import { numberOf } from "./read/numbers.js";
import type { Grouping } from "./sums/grouping.js";
import { centreOf, type Levelled, type NumberTerm } from "./sums/request.js";
import { double } from "./text.js";

/** As SQL, a column of numbers, booleans or dates, in the units of its feature. */
export function valueOf({ cells }: Grouping, { name, profile }: FeatureColumn): string {
  return profile.kind === "date"
    ? `(${secondsOf(cells, name, true)} / ${double(DAY)})`
    : numberOf(cells, name, profile.kind === "boolean");
}

type Spread = Pick<NumberTerm, "centre" | "variesWithin">;

export function targetTerm(grouping: Grouping): NumberTerm {
  const column = grouping.sampled.gatherer.roles.target;
  return { term: 0, column, value: grouping.target, ...spreadIn(grouping, TARGET) };
}

/** What the sample shows of the c-th feature column. */
export function spreadOf(grouping: Grouping, c: number): Spread {
  return spreadIn(grouping, FIRST_COLUMN + c);
}

function spreadIn({ sampled }: Grouping, lane: number): Spread {
  const { reservoir, vertexOf } = sampled.statistics.sample!;
  const values = reservoir.lanes[lane].subarray(0, reservoir.count);
  const first = new Map<string, number>();
  const variesWithin = values.some((value, r) => {
    if (Number.isNaN(value)) return false;
    const vertex = vertexOf(reservoir.keys[r]);
    return value !== (first.get(vertex) ?? first.set(vertex, value).get(vertex));
  });
  return { centre: centreOf(values), variesWithin };
}

/** A text column, which takes in each level as it would from a file. `onLevel` hears its term. */
export function levelsOf(
  { cells, sampled }: Grouping,
  column: FeatureColumn,
  onLevel: (text: string | null, label: string | null, term: number) => readonly number[],
): Levelled {
  const { name, profile } = column;
  const labelOf = labelsOf(cells, name);
  const known = sampled.gatherer.context.terms.list.filter((term) => term.column === name);
  return {
    text: cells.text(name),
    count: Math.max(1, known.length),
    termsOf(text, rows) {
      const label = labelOf(text);
      const term = cells.reading(name, () =>
        label === null ? column.missingSlot() : column.levelSlot(label),
      );
      if (label === null) profile.missing += rows - 1;
      return onLevel(text as string | null, label, term);
    },
  };
}
