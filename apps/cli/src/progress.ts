import type { SingleBar } from "cli-progress";
import type { PassProgress, Progress } from "slowvary";

/** A quick run shows no bar at all. */
const DELAY_MS = 300;

/** One line on standard error, if that is a terminal: the reading, the tuning, the solve. */
export class ProgressLine {
  private readonly created = performance.now();
  private bar: SingleBar | undefined;
  private bytes = 0;

  private constructor(
    private readonly totalBytes: number,
    private readonly timeLimit: number,
    private readonly Bar: typeof SingleBar | undefined,
  ) {}

  /** `totalBytes` is NaN if a pipe leaves it unknown. Only a terminal pays for loading the bar. */
  static async open(totalBytes: number, timeLimit: number): Promise<ProgressLine> {
    const library = process.stderr.isTTY ? await import("cli-progress") : undefined;
    return new ProgressLine(totalBytes, timeLimit, library?.SingleBar);
  }

  readonly onBytes = (bytes: number): void => {
    this.bytes += bytes;
    this.show(this.bytes / this.totalBytes, `reading, ${(this.bytes / 1e6).toFixed(0)} MB`);
  };

  readonly onPass = ({ pass, step, share }: PassProgress): void => {
    const seconds = (performance.now() - this.created) / 1000;
    this.show(
      share ?? 0,
      `pass ${pass} in the engine, ${step}, ${seconds.toFixed(0)} s; Ctrl-C cancels it`,
    );
  };

  readonly onProgress = ({ stage, objective, gap, seconds }: Progress): void => {
    if (stage === "tune") {
      // Its length is not known in advance, so the bar only approaches its end.
      const text = `tuning, ${seconds.toFixed(0)} s, held-out error ${objective.toPrecision(4)}; Ctrl-C keeps it`;
      return this.show(seconds / (seconds + 3), text);
    }
    const proof = gap === null ? "" : `, gap ${(100 * gap).toFixed(3)}%`;
    this.show(
      seconds / this.timeLimit,
      `${seconds.toFixed(0)} s, best ${objective.toPrecision(7)}${proof}; Ctrl-C keeps it`,
    );
  };

  /** Leaves the line free for other text. More progress draws the bar again below it. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private show(share: number, text: string): void {
    if (!this.Bar || performance.now() - this.created < DELAY_MS) return;
    const value = Math.min(1, share || 0);
    if (this.bar) return this.bar.update(value, { text });
    // With `linewrap`, the library cuts a long line itself and leaves the terminal's modes alone.
    const options = { format: "{bar} {text}", barsize: 20, clearOnComplete: true, linewrap: true };
    this.bar = new this.Bar({
      ...options,
      barCompleteChar: "█",
      barIncompleteChar: "░",
      gracefulExit: false,
    });
    this.bar.start(1, value, { text });
  }
}
