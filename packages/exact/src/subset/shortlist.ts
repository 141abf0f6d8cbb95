/** A shortlist is trimmed only at this multiple of its length, so that sorts are rare. */
const OVERFILL = 1.5;

export interface Subset {
  /** Ascending. */
  readonly indices: number[];
  readonly value: number;
}

/** Sorts in place. For a handful of indices, insertion is several times faster than `sort`. */
export function ascending(indices: number[]): number[] {
  for (let i = 1; i < indices.length; i++) {
    const index = indices[i];
    let j = i;
    for (; j > 0 && indices[j - 1] > index; j--) indices[j] = indices[j - 1];
    indices[j] = index;
  }
  return indices;
}

/** The best sets seen: at most `keep`, each within `slack` of the very best. */
export class Shortlist {
  best = Infinity;
  /** Only falls. Every set that was offered and is not listed is worth this or more. */
  threshold = Infinity;
  private subsets: Subset[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly keep: number,
    private readonly slack: number,
  ) {}

  offer(indices: number[], value: number): void {
    if (!(value < this.threshold)) return;
    const key = String.fromCharCode(...ascending(indices));
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.subsets.push({ indices, value });
    this.best = Math.min(this.best, value);
    this.threshold = Math.min(this.threshold, this.best + this.slack);
    if (this.subsets.length > OVERFILL * this.keep) this.list();
  }

  /** Best first. */
  list(): Subset[] {
    this.subsets.sort((a, b) => a.value - b.value);
    this.threshold = Math.min(this.threshold, this.subsets[this.keep]?.value ?? Infinity);
    return (this.subsets = this.subsets.filter(
      ({ value }, k) => k === 0 || value < this.threshold,
    ));
  }
}
