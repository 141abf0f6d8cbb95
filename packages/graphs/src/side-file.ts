// The reading options describe the table, whose columns and spellings are not those of a file of
// edges or coordinates. So a message about such a file must not send the user to them.
import { createWarning, InputError, type Concern, type Warning } from "@slowvary/problem";

const REMEDIES: Readonly<Record<string, string>> = {
  columnNames: "Add a header, with longitude and latitude, or x and y, over the coordinates.",
  allRows: "",
  decimal: "Write its numbers with a decimal point and no thousands marks.",
  missing: "or leave the cell empty.",
};

/** The text without its advice, and the concern with a remedy in the file that `option` names. */
function readvised<Said extends Concern & { readonly message: string }>(
  said: Said,
  option: string,
): [text: string, concern: Said] | undefined {
  const advice = REMEDIES[said.option ?? ""];
  if (advice === undefined || !said.advice) return undefined;
  const text = said.message.slice(0, -said.advice.length - 1);
  return [text, { ...said, option, advice: advice || undefined }];
}

/** What is read from the file that `option` names, with remedies that work on it. */
export async function fromSideFile<Read extends { readonly warnings: Warning[] }>(
  option: "graph" | "coordinates",
  reading: Promise<Read>,
): Promise<Read> {
  try {
    const read = await reading;
    const warnings = read.warnings.map((warning) => {
      const parts = readvised(warning, option);
      return parts ? createWarning(...parts) : warning;
    });
    return { ...read, warnings };
  } catch (error) {
    const parts = error instanceof InputError && readvised(error, option);
    throw parts ? new InputError(...parts) : error;
  }
}
