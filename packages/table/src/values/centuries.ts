/** Where nothing else is known, a year of two digits is this one or later, as in POSIX. */
export const USUAL_FIRST_YEAR = 1969;
/** A year of two digits is taken to be before this one, unless its neighbours say otherwise. */
export const FAR_FUTURE = 2050;
/** A column is not taken to begin after this year. */
const LATEST_START = 2035;

/** The year that ends in two digits, among the hundred from `first`. */
export function yearFrom(first: number, digits: number): number {
  return first + ((digits - (first % 100) + 100) % 100);
}

/** The first and last of some years of two digits, with the centuries cut at their widest gap. */
export function spanOf(short: readonly number[], full: readonly number[]): number[] {
  if (full.length > 0) {
    const first = Math.round((Math.min(...full) + Math.max(...full)) / 2) - 50;
    const years = short.map((digits) => yearFrom(Math.min(first, USUAL_FIRST_YEAR), digits));
    return [Math.min(...years), Math.max(...years)];
  }
  const years = [...new Set(short)].sort((a, b) => a - b);
  const gaps = years.map((year, k) => (years[k + 1] ?? years[0] + 100) - year);
  const gap = Math.max(...gaps);
  const usual = years.map((digits) => yearFrom(USUAL_FIRST_YEAR, digits));
  const last = 2000 + years[gaps.lastIndexOf(gap)];
  const first = last - (100 - gap);
  if (last < FAR_FUTURE && first < LATEST_START) return [first, last];
  // Far-apart years such as 75 and 20 are not moved back to bring them a little closer.
  const isUsual = Math.max(...usual) < LATEST_START;
  return isUsual ? [Math.min(...usual), Math.max(...usual)] : [first - 100, last - 100];
}

/** The first of a hundred years that hold the span, with room on both sides for it to grow. */
export function cutAround([first, last]: readonly number[]): number {
  const room = Math.min(10, Math.floor((99 - (last - first)) / 2));
  return Math.min(first - room, Math.max(last + room - 99, FAR_FUTURE - 100));
}

/** Whether the years are what the usual cut would have made of them. */
export function isUsualSpan([first, last]: readonly number[]): boolean {
  return first >= USUAL_FIRST_YEAR && last < USUAL_FIRST_YEAR + 100;
}
