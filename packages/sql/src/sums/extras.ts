import { mergePoints, type MeanPoint } from "@slowvary/graphs";
import { asDouble } from "../text.js";
import { notFinite, type Grouping } from "./grouping.js";
import type { RawSums } from "./raw-sums.js";
import type { Request } from "./request.js";

/** The aggregates that come beside the products. `name` gives an expression its name among the rows. */
export function extrasOf(
  { target, weight = "1e0", vertex, axes }: Grouping,
  { counted }: Request,
  name: (expression: string) => string,
): string[] {
  const placed = `CASE WHEN ${axes.join(" + ")} IS NOT NULL THEN ${weight} END`;
  return [
    `min(${name(target)})`,
    ...counted.map((value) => asDouble(`count(${name(value)})`)),
    ...(vertex.binned ? ["min", "max"].map((end) => `${end}(${name(vertex.binned!)})`) : []),
    ...(axes.length > 0
      ? ["1e0", ...axes].map((factor) => `sum(${name(`${placed} * ${factor}`)})`)
      : []),
  ];
}

/** Adds up what comes beside the products, a vertex at a time. Its order is that of `extrasOf`. */
export class Extras {
  readonly present: number[];
  readonly squares: number[];
  readonly ranges: [number, number][] = [];
  leastTarget = Infinity;

  constructor(
    private readonly grouping: Grouping,
    private readonly request: Request,
  ) {
    this.present = request.counted.map(() => 0);
    this.squares = request.numbers.map(() => 0);
  }

  /** Returns the vertex's place. */
  add(parts: readonly RawSums[]): MeanPoint | undefined {
    const { grouping, request, present, squares } = this;
    for (const raw of parts) {
      if (!Number.isFinite(raw.weight)) throw notFinite(grouping.sampled.gatherer.roles.weights!);
      request.numbers.forEach(({ column }, j) => {
        if (!Number.isFinite((squares[j] += raw.squares(j)))) throw notFinite(column);
      });
    }
    let place: MeanPoint | undefined;
    const range: [number, number] = [Infinity, -Infinity];
    for (const extras of parts.flatMap((raw) => raw.extras)) {
      const rest = [...extras] as number[];
      this.leastTarget = Math.min(this.leastTarget, rest.shift()!);
      present.forEach((_, k) => (present[k] += rest.shift()!));
      if (grouping.vertex.binned)
        [range[0], range[1]] = [
          Math.min(range[0], rest.shift()!),
          Math.max(range[1], rest.shift()!),
        ];
      const own = grouping.placeOf(rest);
      if (own) place = mergePoints(place, own);
    }
    this.ranges.push(range);
    return place;
  }
}
