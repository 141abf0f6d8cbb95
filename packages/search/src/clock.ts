import { relativeGap, type Progress, type Solution, type Status } from "@slowvary/problem";
import { yieldIsDue, yieldToEventLoop } from "@slowvary/workers";

export interface RunOptions {
  /** Seconds. Default: no limit. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** Called a few times a second, and once at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Milliseconds between reports. */
export const REPORT_EVERY = 100;

/** One solve's time limit, its signal and its reports. */
export class Clock {
  private readonly start = performance.now();
  private lastReport = -Infinity;

  constructor(readonly options: RunOptions) {}

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** What a backend is told, so that it stops when the run does. */
  get limits(): { timeLimit: number; signal?: AbortSignal } {
    const { timeLimit = Infinity, signal } = this.options;
    return { timeLimit: Math.max(0, timeLimit - this.seconds), signal };
  }

  get stopped(): Status | undefined {
    if (this.options.signal?.aborted) return "cancelled";
    return this.seconds >= (this.options.timeLimit ?? Infinity) ? "time-limit" : undefined;
  }

  get reportIsDue(): boolean {
    return !!this.options.onProgress && performance.now() - this.lastReport >= REPORT_EVERY;
  }

  /** Gives the event loop a turn if one is due, and says why to stop, if there is a reason. */
  async breathe(): Promise<Status | undefined> {
    if (yieldIsDue()) await yieldToEventLoop();
    return this.stopped;
  }

  announce({ objective, bound }: Pick<Solution, "objective" | "bound">): void {
    this.lastReport = performance.now();
    const gap = bound === null ? null : relativeGap(objective, bound);
    this.options.onProgress?.({ stage: "solve", objective, bound, gap, seconds: this.seconds });
  }
}
