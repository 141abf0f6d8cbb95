import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Seeded draws. Streams with different keys are independent for all practical purposes. */
export class Stream {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;
  private spare = NaN;

  constructor(...key: number[]) {
    const mix = (hash: number, word: number): number => {
      const mixed = Math.imul(hash ^ word, 0x9e3779b1);
      return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) + 1;
    };
    this.generator = xoroshiro128plus(key.reduce(mix, 0x2545f491) | 0);
    // The first outputs follow the seed closely.
    this.generator.jump();
  }

  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** Marsaglia's polar method, which gives two at a time. */
  normal(): number {
    const spare = this.spare;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spare = v * scale;
      return u * scale;
    }
  }

  /** `count` of the items, without replacement, in random order. */
  sample<T>(items: readonly T[], count: number): T[] {
    const rest = [...items];
    const length = Math.min(count, rest.length);
    for (let i = 0; i < length; i++) {
      const j = i + Math.floor(this.uniform() * (rest.length - i));
      [rest[i], rest[j]] = [rest[j], rest[i]];
    }
    return rest.slice(0, length);
  }
}
