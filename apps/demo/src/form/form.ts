import { InputError } from "@slowvary/problem";
import type { Example } from "../examples/examples.js";
import type { Truth } from "../examples/truth.js";
import type { Source } from "../fitting/study.js";
import type { Library } from "../worker/client.js";
import type { Preview } from "../worker/preview.js";
import { dataOptionsOf, keptFor, NO_CHOICES, readOptionsOf, type Choices } from "./choices.js";
import { fieldOf, inPageWords, type Notice } from "./messages.js";
import { findMistakes, type Field, type Mistakes } from "./mistakes.js";

/** The fields that change what the preview shows. */
const READING = ["missing", "decimal", "dateOrder", "encoding", "sheet"];

/** Besides its own, the messages that a change of a choice may have answered. */
const ALSO_MENDS: Readonly<Record<string, readonly Field[]>> = {
  ticked: ["features"],
  categorical: ["features"],
  target: ["family", "positive"],
  family: ["target", "positive", "exposure"],
  by: ["grouping", "graph"],
  grouping: ["by", "graph"],
  graph: ["graphFile", "coordinatesFile", "x", "y"],
};

const shownAt = (field: Field, notice: Notice): Mistakes => ({
  [field]: inPageWords(notice, field),
});

/** The files, how they were read, and what the user has chosen. A mistake changes none of them. */
export class Form {
  files: readonly File[] = [];
  example: Example | undefined;
  preview: Preview | undefined;
  choices: Choices = NO_CHOICES;
  mistakes: Mistakes = {};
  /** The name of what is being opened. */
  opening: string | undefined;
  expanded = false;
  /** Whether a choice has changed since the last fit. */
  edited = false;
  /** Whether the files could be read with the latest spellings. */
  rereading = Promise.resolve(true);

  private truth: Truth | undefined;
  /** The mistakes that `submit` found, as against those that the library did. */
  private checked: Mistakes = {};
  /** Only the latest reading may take effect. */
  private readings = 0;

  constructor(
    private readonly library: Library,
    private readonly changed: () => void,
  ) {}

  /** Whether the example was opened. */
  openExample(example: Example): Promise<boolean> {
    return this.read(example.name, async () => {
      const { file, truth } = await example.load();
      const preview = await this.library.preview([file], {});
      const choices = { ...NO_CHOICES, ...example.choices };
      return { files: [file], example, truth, preview, choices, expanded: false };
    });
  }

  /** Whether the files could be read. If not, what was open stays open. */
  openFiles(files: readonly File[]): Promise<boolean> {
    return this.read(files[0].name, async () => {
      const again = !this.example && files[0].name === this.files[0]?.name;
      const preview = await this.library.preview(files, again ? readOptionsOf(this.choices) : {});
      // Spellings and ticks belong to one file, and would silently misread another.
      const { target, by, grouping, graph, auto } = this.example ? NO_CHOICES : this.choices;
      const before = again ? this.choices : { ...NO_CHOICES, target, by, grouping, graph, auto };
      const choices = keptFor(before, preview.columns);
      return { files, example: undefined, truth: undefined, preview, choices, expanded: true };
    });
  }

  choose(change: Partial<Choices>): void {
    const fields = Object.keys(change);
    // Another target has other values, and may be of another kind.
    const stale = "target" in change && { family: "", positive: "" };
    this.choices = { ...this.choices, ...stale, ...change };
    this.edited = true;
    // A message stays until its own field changes, or the form no longer has that mistake.
    const remaining = findMistakes(this.choices, this.preview?.columns ?? []);
    const touched = fields.flatMap((field) => [field, ...(ALSO_MENDS[field] ?? [])]);
    const entries = Object.entries(this.mistakes).filter(([field, message]) =>
      this.checked[field as Field] === message
        ? remaining[field as Field] === message
        : !touched.includes(field),
    );
    this.mistakes = Object.fromEntries(entries);
    if (fields.some((field) => READING.includes(field))) this.rereading = this.reread();
    this.changed();
  }

  /** What to fit; or nothing, with the mistakes marked. */
  submit(): Source | undefined {
    const { files, preview, choices, example, truth } = this;
    if (!preview) return undefined;
    this.mistakes = this.checked = findMistakes(choices, preview.columns);
    this.changed();
    if (Object.keys(this.mistakes).length > 0) return undefined;
    this.edited = false;
    // An example's title and truth are of one question only.
    const asked = (["target", "by", "grouping"] as const).every(
      (field) => choices[field] === (example?.choices[field] ?? ""),
    );
    const options = dataOptionsOf(choices, preview.columns);
    const { question } = (asked && example) || {};
    return { files, options, question, truth: asked ? truth : undefined };
  }

  /** The choices got no model. If the library refused them, says why beside the field to mend. */
  reopen(refusal?: Notice): void {
    if (refusal) this.mistakes = shownAt(fieldOf(refusal, this.choices), refusal);
    this.expanded = this.edited = true;
    this.changed();
  }

  private async reread(): Promise<boolean> {
    const { files } = this;
    const work = async (): Promise<Partial<Form>> => {
      const preview = await this.library.preview(files, readOptionsOf(this.choices));
      return { preview, choices: keptFor(this.choices, preview.columns) };
    };
    return this.read(files[0].name, work, (notice) => fieldOf(notice, this.choices));
  }

  private async read(
    name: string,
    work: () => Promise<object>,
    blame: (notice: Notice) => Field = () => "files",
  ): Promise<boolean> {
    const reading = ++this.readings;
    this.opening = name;
    this.changed();
    const outcome = await work().then(
      (state) => ({ ...state, mistakes: {}, rereading: Promise.resolve(true) }),
      (error: Error) => {
        const notice =
          error instanceof InputError
            ? error
            : { message: `Cannot open ${name}: ${error.message}` };
        return { mistakes: { ...this.mistakes, ...shownAt(blame(notice), notice) } };
      },
    );
    if (reading !== this.readings) return false;
    Object.assign(this, outcome, { opening: undefined });
    this.changed();
    return "preview" in outcome;
  }
}
