import { hasDeviance } from "@slowvary/model/core";
import { InputError, type Warning } from "@slowvary/problem";
import type { FitOptions, ModelData, TableInput } from "slowvary";
import type { Truth } from "../examples/truth.js";
import type { DataOptions } from "../form/choices.js";
import type { Notice } from "../form/messages.js";
import type { Library } from "../worker/client.js";
import type { Outcome } from "../worker/main.js";
import { METHODS, type Method, type Values } from "./methods.js";

/** What the form hands over to be fitted. */
export interface Source {
  readonly files: readonly File[];
  readonly options: DataOptions;
  readonly question?: string;
  readonly truth?: Truth;
}

/** The values that were last scored on held-out rows, and the model that came of it. */
interface Scored {
  readonly values: Values;
  readonly model: ModelData;
}

/** Where a method's sliders start, and where the user has left them. */
export interface Start {
  readonly model: ModelData;
  readonly tuned: Values;
  values: Values;
  scored?: Scored;
  /** Why the values could not be tuned, if they were not. */
  readonly untuned?: string;
}

/** A solve that is cut off at once may fall short of the folds' fits, and then has no held-out intervals. */
const SCORE_SECONDS = 1;

const UNTUNED = { local: 2, global: 3, changes: 2, ridge: 1, smooth: 1, lasso: 0 };

/** One table with its columns and graph chosen, and what is kept between its fits. */
export class Study {
  private readonly starts = new Map<string, Start>();
  /** The rows' sums, so that a slider does not read the files again. */
  private sums: TableInput | undefined;
  /** Those of the fits of the files, by message. The sums keep only the words. */
  private readonly warnings = new Map<string, Warning>();

  constructor(readonly source: Source) {}

  get isSummed(): boolean {
    return this.sums !== undefined;
  }

  /** Whether the form asks for a yes-or-no or count target. */
  get hasFamily(): boolean {
    return (this.source.options.family?.family ?? "gaussian") !== "gaussian";
  }

  startOf(method: Method): Start | undefined {
    return this.starts.get(METHODS[method].quick);
  }

  warningsOf({ warnings }: ModelData): Notice[] {
    return warnings.map((message) => this.warnings.get(message) ?? { message });
  }

  /** Sums the rows, once. On any failure the fits read the files, and so report it themselves. */
  async gather(library: Library, signal: AbortSignal): Promise<void> {
    if (this.hasFamily) return;
    const { files, options } = this.source;
    this.sums ??= await library.gather(files, { ...options.rows, signal }).catch(() => undefined);
  }

  /** Tunes a method on held-out rows. Data too small for that starts from plain values. */
  async tune(library: Library, method: Method, running: FitOptions): Promise<Start> {
    const { files, options } = this.source;
    const { quick, knobs } = METHODS[method];
    const valuesIn = (all: object): Values =>
      Object.fromEntries(knobs.map((knob) => [knob, (all as Values)[knob] ?? 0]));
    const auto = options.auto && { auto: true };
    const all = {
      ...options.rows,
      ...options.graph,
      ...options.family,
      ...auto,
      ...running,
      method: quick,
    } as FitOptions;
    let untuned: string | undefined;
    const { model, warnings } = await library.fit(files, all).catch((error: Error) => {
      if (!(error instanceof InputError)) throw error;
      // If the fault is not the tuning's, this fails with the same message.
      untuned = error.message.split(/(?<=\.) /)[0];
      return library.fit(files, { ...all, ...valuesIn(UNTUNED) });
    });
    for (const warning of warnings) this.warnings.set(warning.message, warning);
    const tuned = valuesIn(model.settings);
    return { model, tuned, values: tuned, untuned };
  }

  keep(method: Method, start: Start): void {
    this.starts.set(METHODS[method].quick, start);
  }

  /** Fits with a method's present values. */
  async fit(library: Library, method: Method, running: FitOptions): Promise<Outcome> {
    const start = this.startOf(method)!;
    const { values, model: first } = start;
    const sums = isPlain(first) ? this.sums : undefined;
    const { model, ...rest } = await library.fit(sums ?? this.source.files, {
      ...(sums ? this.graphOptions(first) : this.fileOptions(first)),
      ...optionsOf(start),
      ...({ method, ...running } as FitOptions),
    });
    const seconds = { ...first.seconds, solve: model.seconds.solve };
    return { model: { ...withProvenance(model, start, values), seconds }, ...rest };
  }

  /** Scores a method's present values on the tuning's folds, unless it is stopped. */
  async score(library: Library, method: Method, signal: AbortSignal): Promise<void> {
    const start = this.startOf(method)!;
    const { values } = start;
    // A grid is always scored, even one that holds the same value twice.
    const weight = METHODS[method].knobs.at(-1)!;
    const { model } = await library.fit(this.source.files, {
      ...{ ...this.fileOptions(start.model), ...optionsOf(start) },
      ...{ [weight]: [values[weight], values[weight]], method: METHODS[method].quick },
      ...{ timeLimit: SCORE_SECONDS, signal },
    });
    if (signal.aborted) return;
    const tuned = start.model.validation!;
    const search = [...tuned.search, ...model.validation!.search];
    start.scored = {
      values,
      model: { ...model, validation: { ...tuned, ...model.validation!, search } },
    };
  }

  /** With the form that the first fit chose, so that it is not chosen again. */
  private fileOptions(first: ModelData): FitOptions {
    const { auto, shapes, calendar, transform, family } = first.settings;
    const { options } = this.source;
    const form = auto && { auto, shapes, calendar, transform, family };
    return { ...options.rows, ...options.family, ...this.graphOptions(first), ...form };
  }

  /** `auto` joins months in a cycle, which a fit of the sums must be told. */
  private graphOptions({ settings }: ModelData): FitOptions {
    const { graph } = this.source.options;
    const isRound = settings.auto && !graph.graph && settings.graph === "cycle";
    return isRound ? { ...graph, graph: "cycle" } : graph;
  }
}

/** Whether the rows' sums are enough to fit it again. */
function isPlain(model: ModelData): boolean {
  return !model.shapes && !model.smearing && !model.settings.calendar && !hasDeviance(model);
}

/** The sliders' values, with the two weights that the tuning may choose and that have no slider. */
function optionsOf({
  values,
  model,
}: Start): Values & Pick<FitOptions, "refit" | "interceptSmooth"> {
  const { refit, smooth, interceptSmooth = smooth } = model.settings;
  // With one vertex, `global` has no slider and must not hold `local` down.
  const single = model.vertices.length === 1 && "global" in values;
  return {
    ...values,
    ...(single && { global: values.local }),
    ...(interceptSmooth !== smooth && { interceptSmooth }),
    ...("ridge" in values && { refit: refit !== null && refit < values.ridge! ? refit : null }),
  };
}

function scoredModel({ tuned, model, scored }: Start, values: Values): ModelData | undefined {
  if (sameValues(values, tuned)) return model;
  return scored && sameValues(values, scored.values) ? scored.model : undefined;
}

/**
 * A model with what a fit of given values cannot know: how they do on held-out rows, whichever
 * method then fits all the rows, and the files and options behind them.
 */
export function withProvenance(model: ModelData, start: Start, values = start.values): ModelData {
  const { version, settings, inputs } = start.model;
  const own = {
    ...model,
    version,
    settings: { ...model.settings, ...(settings.auto && { auto: true }) },
  };
  const scored = scoredModel(start, values);
  if (!scored) return { ...own, validation: null, inputs };
  const { validation, training, warnings, stability, twins } = scored;
  // A probability's interval is of the very support that it was made for.
  const { intervals } = model.outcomes ? model : scored;
  const { residuals } = training;
  return {
    ...own,
    ...{ validation, stability, twins, intervals },
    inputs: scored.inputs,
    training: { ...model.training, ...(residuals && { residuals }) },
    warnings: [...new Set([...warnings, ...model.warnings])],
  };
}

/** Whether the present values could be scored on held-out rows, and have not been. */
export function lacksScore(start: Start): boolean {
  return start.model.validation !== null && !scoredModel(start, start.values);
}

export function sameValues(a: Values, b: Values): boolean {
  return Object.entries(a).every(([knob, value]) => b[knob as keyof Values] === value);
}
