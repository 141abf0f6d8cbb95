import { gramOf } from "./moments.js";
import { smallArray } from "./small-array.js";
import type { Statistics } from "./vertex-statistics.js";

/** The statistics of a few rows, whose Gram matrix is built when it is first read. */
export class KeptRows implements Statistics {
  declare readonly gram: Float64Array;
  readonly xy: Float64Array;
  readonly yy: number;
  #gram: Float64Array | undefined;
  readonly #beforeGram: (() => void) | undefined;

  /** On each instance, since a spread or a message to a worker leaves the prototype behind. */
  static readonly #lazyGram = {
    enumerable: true,
    get(this: KeptRows): Float64Array {
      if (!this.#gram) this.#beforeGram?.();
      return (this.#gram ??= gramOf(this.factor, this.xy.length));
    },
  };

  /** `factor` has a row of `features` numbers for each target. `beforeGram` may refuse, by throwing. */
  constructor(
    readonly factor: Float64Array,
    features: number,
    targets: readonly number[],
    beforeGram?: () => void,
  ) {
    const xy = (this.xy = smallArray(features));
    let yy = 0;
    for (let r = 0; r < targets.length; r++) {
      yy += targets[r] * targets[r];
      for (let d = 0; d < features; d++) xy[d] += targets[r] * factor[r * features + d];
    }
    this.yy = yy;
    this.#beforeGram = beforeGram;
    Object.defineProperty(this, "gram", KeptRows.#lazyGram);
  }
}
