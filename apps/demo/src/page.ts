import type { Example } from "./examples/examples.js";
import { Session } from "./fitting/session.js";
import { Form } from "./form/form.js";
import { startLibrary } from "./worker/client.js";

/** Everything that the views show, and the steps that join the form to the fitting. */
export class Page {
  readonly form: Form;
  readonly session: Session;
  /** Of the pictures, in pixels. */
  width = 720;
  /** Whether files are being dragged over the page. */
  dragging = false;
  /** A selector of what should take the focus after the next drawing. */
  focus: string | undefined;

  constructor(readonly changed: () => void) {
    const threads = { sketcher: startLibrary(), solver: startLibrary(), scorer: startLibrary() };
    this.form = new Form(threads.sketcher, changed);
    this.session = new Session(threads, {
      changed,
      abandoned: (refusal) => {
        this.form.reopen(refusal);
        if (refusal) this.moveTo(FIRST_MISTAKE);
      },
    });
  }

  async openExample(example: Example): Promise<void> {
    if (!(await this.form.openExample(example))) return;
    this.session.clear();
    this.session.open(this.form.submit()!);
  }

  async openFiles(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    const opened = await this.form.openFiles(files);
    if (opened) this.session.clear();
    this.moveTo(opened ? "#target" : "#files");
  }

  async fit(): Promise<void> {
    // Leaving a field such as "Sheet" for the button starts a reading, which may change the columns.
    if (!(await this.form.rereading)) return this.moveTo(FIRST_MISTAKE);
    const source = this.form.submit();
    if (source) this.session.open(source);
    this.moveTo(source ? "#result" : FIRST_MISTAKE);
  }

  private moveTo(selector: string): void {
    this.focus = selector;
    this.changed();
  }
}

const FIRST_MISTAKE = '#data [aria-invalid="true"]';
