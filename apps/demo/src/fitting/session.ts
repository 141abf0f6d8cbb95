import { predictedWords } from "@slowvary/model/core";
import { METHOD_NAMES, OPTIONS, type BackendName } from "@slowvary/options";
import { InputError } from "@slowvary/problem";
import type { FitOptions, ModelData, Progress } from "slowvary";
import type { Notice } from "../form/messages.js";
import type { Library } from "../worker/client.js";
import { METHODS, type Method, type Values } from "./methods.js";
import { lacksScore, Study, withProvenance, type Source, type Start } from "./study.js";

export interface Solver {
  readonly method: Method;
  readonly backend: BackendName;
  /** In seconds. */
  readonly timeLimit: number;
}

export interface Listener {
  changed(): void;
  /** The data as the form describes it got no model: it was refused, or else stopped or failed. */
  abandoned(refusal?: InputError): void;
}

/** A thread for each kind of work, so that none waits for another. */
export interface Threads {
  readonly sketcher: Library;
  readonly solver: Library;
  readonly scorer: Library;
}

/** "sketching" is a quick fit that stands in until the chosen method has run. */
export type Activity = "idle" | "reading" | "tuning" | "sketching" | "scoring" | "solving";

/** A slider that rests this long is taken to have arrived. */
const REST_MS = 300;
/** On a large problem, a rough picture soon is worth more than a good one late. */
const SKETCH_SECONDS = 1;
const WARM_UP_SECONDS = 0.2;

/** One request of the user's. Stop ends it with its best model; a newer request discards it. */
type Job = AbortController;

/** Otherwise their effects and scores are in different units. */
function predictsAlike(a: ModelData, b: ModelData): boolean {
  return predictedWords(a) === predictedWords(b) && a.target === b.target;
}

/** The model on show, and the work towards the next. */
export class Session {
  solver: Solver = {
    method: OPTIONS.method.default,
    backend: OPTIONS.backend.default,
    timeLimit: OPTIONS.timeLimit.default,
  };
  activity: Activity = "idle";
  /** Of the running stage. */
  progress: readonly Progress[] = [];
  /** When the running stage began, by `performance.now()`. */
  since = 0;
  study: Study | undefined;
  model: ModelData | undefined;
  /** A fit kept for comparison. */
  kept: ModelData | undefined;
  fault: Notice | undefined;
  /** Whether the user stopped the latest request. */
  stopped = false;

  private job: Job | undefined;
  /** The study last asked for, which becomes `study` once it has a model. */
  private wanted: Study | undefined;
  private sketching: Promise<unknown> = Promise.resolve();
  /** The method whose tuning gave the model on show its sliders. */
  private shownMethod: Method = "exact";

  constructor(
    private readonly threads: Threads,
    private readonly listener: Listener,
  ) {}

  /** The sliders' values; none until the chosen method has been tuned on the data asked for. */
  get start(): Start | undefined {
    return this.wanted?.startOf(this.solver.method);
  }

  /** Whether the data asked for has a yes-or-no or count target. */
  get hasFamily(): boolean {
    return this.wanted?.hasFamily ?? false;
  }

  /** Those that can fit it. */
  get methods(): Method[] {
    return METHOD_NAMES.filter((name) => !this.hasFamily || METHODS[name].fitsFamilies);
  }

  open(source: Source): void {
    this.wanted = new Study(source);
    if (!this.methods.includes(this.solver.method))
      this.solver = { ...this.solver, method: OPTIONS.method.default };
    void this.run(false);
  }

  /** Forgets the data and its models. */
  clear(): void {
    this.job?.abort();
    this.job = this.wanted = this.study = this.model = this.kept = this.fault = undefined;
    this.stopped = false;
    this.enter("idle");
  }

  setSolver(change: Partial<Solver>): void {
    const before = this.start;
    this.solver = { ...this.solver, ...change };
    void this.run(this.start !== before);
  }

  setValues(values: Values): void {
    this.start!.values = values;
    void this.run(true);
  }

  stop(): void {
    if (this.activity === "idle") return;
    this.stopped = true;
    this.job?.abort();
    this.listener.changed();
  }

  /** After Stop. The solve starts over. */
  solveAgain(): void {
    void this.run(false);
  }

  keep(model: ModelData | undefined): void {
    this.kept = model;
    this.listener.changed();
  }

  report(error: Error): void {
    this.fault = error;
    this.listener.changed();
  }

  private async run(valuesChanged: boolean): Promise<void> {
    const { wanted: study } = this;
    if (!study) return this.listener.changed();
    // A request that overtakes a sketch must draw what that one would have.
    const needsSketch = valuesChanged || this.activity === "sketching";
    this.job?.abort();
    const job = (this.job = new AbortController());
    [this.fault, this.stopped] = [undefined, false];
    try {
      if (!this.start) await this.tune(study, job);
      else if (needsSketch) await this.sketch(study, job);
      if (!job.signal.aborted) await this.solveAndScore(study, job);
    } catch (error) {
      if (job === this.job) this.fail(error as Error, job);
    }
    if (job === this.job) this.enter("idle");
  }

  private async tune(study: Study, job: Job): Promise<void> {
    const { method } = this.solver;
    this.enter("reading");
    const [start] = await Promise.all([
      study.tune(this.threads.solver, method, this.watching(job)),
      study.gather(this.threads.scorer, job.signal),
    ]);
    if (job !== this.job) return;
    study.keep(method, start);
    if (this.kept && !predictsAlike(this.kept, start.model)) this.kept = undefined;
    this.study = study;
    this.show(start.model, method);
    this.warmUp(study, method);
  }

  /** A thread's first fit is several times slower than its next, so that one goes unseen. */
  private warmUp(study: Study, method: Method): void {
    if (!study.isSummed) return;
    const options = { method: METHODS[method].quick, timeLimit: WARM_UP_SECONDS } as FitOptions;
    study.fit(this.threads.sketcher, method, options).catch(() => undefined);
  }

  /** Sketches run one at a time. Of those that wait meanwhile, only the latest runs. */
  private async sketch(study: Study, job: Job): Promise<void> {
    const { method } = this.solver;
    const options = { method: METHODS[method].quick, timeLimit: SKETCH_SECONDS } as FitOptions;
    this.enter("sketching");
    const drawn = this.sketching.then(async () => {
      if (job !== this.job) return;
      const { model } = await study.fit(this.threads.sketcher, method, options);
      // During a drag every sketch is overtaken before it ends, and is still the newest there is.
      if (this.activity === "sketching" && study === this.wanted) this.show(model, method);
    });
    this.sketching = drawn.catch(() => undefined);
    await drawn;
    if (!job.signal.aborted) await new Promise((resolve) => setTimeout(resolve, REST_MS));
  }

  private async solveAndScore(study: Study, job: Job): Promise<void> {
    const scoring = lacksScore(this.start!) && this.score(study, job);
    await this.solve(study, job);
    if (scoring && job === this.job) this.enter("scoring");
    await scoring;
  }

  /** This reads the files again, and if they are gone the solve still goes on from the sums. */
  private async score(study: Study, job: Job): Promise<void> {
    const { method } = this.solver;
    try {
      await study.score(this.threads.scorer, method, job.signal);
      if (!job.signal.aborted) this.show(withProvenance(this.model!, this.start!), method);
    } catch (error) {
      if (!job.signal.aborted) this.report(error as Error);
    }
  }

  private async solve(study: Study, job: Job): Promise<void> {
    const { method, backend, timeLimit } = this.solver;
    this.enter("solving");
    const options = { backend, timeLimit, ...this.watching(job) };
    const { model, failure } = await study.fit(this.threads.solver, method, options);
    if (job !== this.job) return;
    // The model on show has the same values, and a solve that was cut short may not have caught up.
    const cutShort = model.status === "cancelled" || failure !== undefined;
    const behind = cutShort && model.objective > this.model!.objective * (1 + 1e-9);
    if (failure) this.fault = { message: `${failure} This is the best model found before that.` };
    if (!behind) this.show(model, method);
  }

  private watching(job: Job): FitOptions {
    const onProgress = (progress: Progress): void => {
      if (job !== this.job) return;
      if (this.activity === "reading") this.activity = "tuning";
      const sameStage = this.progress.filter(({ stage }) => stage === progress.stage);
      this.progress = [...sameStage, progress];
      this.listener.changed();
    };
    return { signal: job.signal, onProgress };
  }

  private fail(error: Error, job: Job): void {
    const stopped = job.signal.aborted;
    job.abort();
    if (!this.start) {
      // Back to what is on show, so that its sliders still work.
      const otherData = this.wanted !== this.study;
      this.wanted = this.study;
      if (this.study) this.stopped = false;
      if (this.study && !this.start) this.solver = { ...this.solver, method: this.shownMethod };
      if (otherData && error instanceof InputError) return this.listener.abandoned(error);
      if (otherData) this.listener.abandoned();
    }
    if (!stopped) this.fault = error;
  }

  private show(model: ModelData, method: Method): void {
    [this.model, this.shownMethod] = [model, method];
    this.listener.changed();
  }

  private enter(activity: Activity): void {
    [this.activity, this.progress, this.since] = [activity, [], performance.now()];
    this.listener.changed();
  }
}
