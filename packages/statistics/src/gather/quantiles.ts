/** The rows whose values lie from `low` to `high`. */
export interface Span {
  readonly low: number;
  readonly high: number;
  readonly weight: number;
}

export function weightOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { weight }) => sum + weight, 0);
}

/** Cuts sorted spans into at most `count` runs, as near to equal in weight as their ends allow. */
export function cutEvenly<S extends Span>(spans: readonly S[], count: number): S[][] {
  const share = weightOf(spans) / count;
  const runs: S[][] = [];
  let [before, current] = [0, -1];
  for (const span of spans) {
    // A span goes where its middle falls, and on a tie to the lower run.
    const run = Math.ceil((before + span.weight / 2) / share - 1e-9);
    if (run !== current) runs.push([]);
    runs[runs.length - 1].push(span);
    [before, current] = [before + span.weight, run];
  }
  return runs;
}

/** Labels such as "0.2 to 0.35", with as few digits as keep all their ends apart. */
export function labelRanges(ranges: readonly (readonly [number, number])[]): string[] {
  const ends = new Set(ranges.flat());
  const round = (value: number, digits: number): number =>
    Math.abs(value) >= 10 ** digits && Number.isInteger(value) ? value : +value.toPrecision(digits);
  let digits = 6;
  while (new Set([...ends].map((end) => round(end, digits))).size < ends.size) digits++;
  return ranges.map(([low, high]) =>
    low === high ? `${round(low, digits)}` : `${round(low, digits)} to ${round(high, digits)}`,
  );
}
