import type { Milestone } from "@slowvary/model";
import type { Progress, Solution } from "@slowvary/problem";

/** A long solve keeps between half this many points and all of them. */
const MOST_POINTS = 200;

/** A solve's objective and bound over time. */
export class History {
  private points: Milestone[] = [];

  constructor(private readonly listener: ((progress: Progress) => void) | undefined) {}

  /** Records a report, and passes it on. */
  readonly onProgress = (progress: Progress): void => {
    this.listener?.(progress);
    const { seconds, objective, bound } = progress;
    const last = this.points.at(-1);
    if (last?.objective === objective && last.bound === bound) return;
    if (this.points.length === MOST_POINTS) this.points = this.points.filter((_, k) => k % 2 === 0);
    this.points.push({ seconds, objective, bound });
  };

  endingWith({ objective, bound }: Solution, seconds: number): Milestone[] {
    return [...this.points, { seconds, objective, bound }];
  }
}
