import { counted, createWarning, InputError, LIMITS, quote, quoteList } from "@slowvary/problem";
import { areSerials, CellError, holdsNumericDates, judgeColumn, keyOf } from "@slowvary/table";
import { looksLikeCode, looksNumeric } from "@slowvary/table";
import type { Batch, TableHead } from "@slowvary/table";
import { Encoder, type Codebook, type Encoded } from "../encode/encoder.js";
import type { Source } from "../rows/source.js";
import type { ColumnProfile } from "../statistics.js";
import type { Context } from "./context.js";
import { isNamedLikeId, Tallier } from "./identifiers.js";

/** A mostly empty column whose first values all differ names rows, once it has more levels than this. */
const FEW_LEVELS = 40;

/** One column during a fit: it judges the column's kind, and adds a term for each new value. */
export class FeatureColumn implements Codebook, Source {
  readonly profile: ColumnProfile;
  readonly missingValue = 1;
  readonly guessed = true;
  /** Looks out for a row counter, for as long as the values are whole numbers. */
  watcher: Tallier | undefined;

  private readonly encoder: Encoder;
  private table!: TableHead;
  private index = 0;
  /** Whether it is taken for a feature only while its levels are few. */
  private onTrial = false;
  private valueTerm = -1;
  private missingTerm = -1;
  private readonly levels = new Map<string, number>();

  constructor(
    readonly name: string,
    named: boolean,
    private readonly categorical: boolean,
    private readonly context: Context,
  ) {
    this.profile = { name, kind: "empty", named: named || categorical, skipped: false, missing: 0 };
    this.watcher = this.profile.named ? undefined : new Tallier(name);
    this.encoder = new Encoder(this, context);
    context.styles.of(name).isFeature = true;
  }

  /** Settles the column's kind, unless these cells are all missing. */
  judge(cells: readonly unknown[]): void {
    const { profile, categorical, context } = this;
    const { kind, identifier = false, mixed, units } = judgeColumn(cells, context.missing);
    const dated =
      kind === "number" && !units && !profile.named && holdsNumericDates(profile.name, cells);
    profile.kind = categorical ? "text" : dated ? "date" : kind;
    const empty = identifier ? cells.filter((cell) => context.missing.inNumbers(cell)).length : 0;
    this.onTrial = !profile.named && empty > cells.length / 2 && cells.length - empty <= FEW_LEVELS;
    profile.skipped = !profile.named && (profile.kind === "date" || (identifier && !this.onTrial));
    if (units && !categorical) this.takeUnits(units);
    if (kind === "number" && !categorical) this.warnOfCurrencies(cells);
    if (mixed && !categorical && !profile.skipped) {
      context.warnings.push(
        createWarning(
          `${quote(profile.name)} mixes words and numbers, and was read as categories.`,
          { code: "guessed", option: "categorical", column: profile.name },
        ),
      );
    }
  }

  start(table: TableHead, index: number): void {
    [this.table, this.index] = [table, index];
    this.encoder.start(table, index);
    this.watcher?.startShard();
  }

  /** The terms of the rows with a weight. Nothing if the column gives no terms. */
  encode(batch: Batch, weights: Float64Array): Encoded | undefined {
    const { profile, encoder } = this;
    if (profile.kind === "empty") this.judge(batch.rows.map((row) => row[this.index]));
    if (profile.skipped) return undefined;
    if (profile.kind === "empty") {
      profile.missing += weights.filter((weight) => weight > 0).length;
      return undefined;
    }
    // The column was empty until this batch.
    if (profile.missing > 0 && this.missingTerm < 0) this.addMissingTerm(1);
    try {
      encoder.encode(profile.kind, batch, weights);
      return encoder;
    } catch (error) {
      if (!this.showsCodes(error)) throw error;
      [profile.kind, profile.skipped] = ["text", true];
      return undefined;
    }
  }

  readonly isText = (): boolean | undefined => {
    const { kind, skipped } = this.profile;
    return kind === "empty" || skipped ? undefined : kind === "text";
  };

  /** Of the last batch, as encoded. */
  get values(): Float64Array {
    return this.encoder.values;
  }

  /** A level's code is its term. */
  valueAt(r: number): number {
    const { kind, skipped } = this.profile;
    const slot = this.encoder.slots[r];
    if (skipped || kind === "empty" || slot === this.missingTerm) return NaN;
    return kind === "text" ? slot : this.encoder.values[r];
  }

  finish(): ColumnProfile {
    const tally = this.profile.kind === "number" ? this.watcher?.tally : undefined;
    return { ...this.profile, tally: tally?.count ? tally : undefined };
  }

  numberSlot(value: number): number {
    return this.valueTerm < 0 ? this.addValueTerm(value) : this.valueTerm;
  }

  levelSlot(level: string): number {
    return this.levels.get(level) ?? this.levels.get(keyOf(level)) ?? this.addLevel(level);
  }

  missingSlot(): number {
    if (this.missingTerm < 0) this.addMissingTerm(0);
    this.profile.missing++;
    return this.missingTerm;
  }

  /** Several units leave the column out, or if it was asked for, stop the reading at the second. */
  private takeUnits(units: readonly string[]): void {
    const { profile } = this;
    if (units.length > 1 && !profile.named) {
      [profile.skipped, profile.units] = [true, structuredClone(units)];
      return;
    }
    profile.kind = "number";
    if (units.length === 1)
      this.context.styles.of(this.name).style.unit = structuredClone(units[0]);
  }

  private warnOfCurrencies(cells: readonly unknown[]): void {
    const signOf = (cell: unknown): string[] => /\p{Sc}/u.exec(String(cell)) ?? [];
    if (cells.slice(0, 20).flatMap(signOf).length === 0) return;
    const signs = [...new Set(cells.flatMap(signOf))];
    if (signs.length < 2) return;
    this.context.warnings.push(
      createWarning(`${quote(this.name)} mixes ${quoteList(signs)}, which were read as one unit.`, {
        code: "guessed",
        column: this.name,
        advice: "Convert it to one currency.",
      }),
    );
  }

  /** Whether a cell that is no number shows the digits before it to have been identifiers. */
  private showsCodes(error: unknown): boolean {
    const { profile, table, index } = this;
    const isStray = error instanceof InputError && error.code === "not-a-number";
    if (!isStray || profile.named || !this.watcher || !looksLikeCode(error.cell)) return false;
    const numbers = table.sample.map((row) => row[index]).filter(looksNumeric);
    return isNamedLikeId(this.name) || areSerials(numbers);
  }

  /** A real value as the placeholder loses no digits in a column with a large offset. */
  private addValueTerm(placeholder: number): number {
    const term = { column: this.profile.name, role: "value", placeholder } as const;
    return (this.valueTerm = this.context.terms.add(term, placeholder));
  }

  private addMissingTerm(past: number): void {
    this.missingTerm = this.context.terms.add({ column: this.profile.name, role: "missing" }, past);
  }

  private addLevel(level: string): number {
    const { name } = this;
    if (this.onTrial && this.levels.size === FEW_LEVELS) {
      this.profile.skipped = true;
      return this.missingSlot();
    }
    if (this.levels.size === LIMITS.levels) {
      throw new CellError(
        `the column has more than ${counted(LIMITS.levels, "level")}, which is the limit.`,
        {
          code: "too-large",
          option: "drop",
          advice: `Leave it out with --drop ${quote(name)}, or group its values.`,
        },
      );
    }
    const slot = this.context.terms.add({ column: name, role: "level", level }, 0);
    this.levels.set(keyOf(level), slot);
    return slot;
  }
}
