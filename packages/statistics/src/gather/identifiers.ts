/** What tells a column of whole numbers that counts or names rows from one that measures them. */
export interface Tally {
  count: number;
  min: number;
  max: number;
  sum: number;
  /** How many files or shards the rows came in. */
  parts: number;
  /** How often a value was one more than the one before it, and how often no more than it. */
  steps: number;
  falls: number;
  /** False once a value is known to have come twice. */
  distinct: boolean;
}

/** Distinctness is judged on this many values. */
const MOST_REMEMBERED = 50_000;
const WORDS_ENDING_IN_ID =
  /(pa|ac|hum|b|lip|flu|sol|val|liqu|gr|m|rap|cov|vo|hybr|o|k|(^|[^a-z])a)id$/;

export function isNamedLikeId(name: string): boolean {
  const lower = name.toLowerCase();
  if (/^(index|idx|row|number|serial|#|column 1|unnamed: 0|__index_level_0__)$/.test(lower))
    return true;
  if (
    /(^|[^a-z])(id|ids|identifier)([^a-z]|$)|[a-z](ID|Id)$/.test(name.length < 3 ? lower : name)
  ) {
    return true;
  }
  if (/(^|[^a-z])id([^a-z]|$)|(^|[^a-z])(no|nr)\.?$|key$|^row.?(num|index|name)/.test(lower)) {
    return true;
  }
  return lower.endsWith("id") && !WORDS_ENDING_IN_ID.test(lower);
}

export class Tallier {
  readonly tally: Tally;
  private previous = NaN;
  private seen: Set<number> | undefined;

  constructor(name: string) {
    this.seen = isNamedLikeId(name) ? new Set() : undefined;
    const empty = { count: 0, min: Infinity, max: -Infinity, sum: 0 };
    this.tally = { ...empty, parts: 0, steps: 0, falls: 0, distinct: true };
  }

  startShard(): void {
    this.tally.parts++;
    this.previous = NaN;
  }

  /** False, and the tally is void, if the value is not a whole number. */
  add(value: number): boolean {
    if (!Number.isInteger(value)) return false;
    const { tally, seen } = this;
    tally.count++;
    tally.sum += value;
    if (value < tally.min) tally.min = value;
    if (value > tally.max) tally.max = value;
    if (value === this.previous + 1) tally.steps++;
    if (value <= this.previous) tally.falls++;
    if (value === this.previous || seen?.has(value)) tally.distinct = false;
    this.previous = value;
    if (seen && (!tally.distinct || seen.add(value).size > MOST_REMEMBERED)) this.seen = undefined;
    return true;
  }
}

export function mergeTallies(a: Tally, b: Tally): Tally {
  return {
    count: a.count + b.count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    sum: a.sum + b.sum,
    parts: a.parts + b.parts,
    steps: a.steps + b.steps,
    falls: a.falls + b.falls,
    distinct: a.distinct && b.distinct,
  };
}

/** Whether whole numbers count the rows, in any order or with a few gaps, or are ids by name. */
export function isIdentifier(name: string, tally: Tally): boolean {
  const { count, min, max, sum, parts, steps, falls, distinct } = tally;
  const stepping = steps >= 0.9 * (count - parts) && count > parts;
  if (isNamedLikeId(name) && count >= 3 && (distinct || stepping)) return true;
  if (count < 10) return false;
  const span = max - min + 1;
  if (
    distinct &&
    span === count &&
    Math.abs(2 * sum - count * (min + max)) <= 1e-12 * Math.abs(sum)
  ) {
    return true;
  }
  // Each of several files may count its own rows; but hours that restart in daily files do not.
  return stepping && falls === 0 && (count <= span || (min <= 1 && count >= 400 * parts));
}
