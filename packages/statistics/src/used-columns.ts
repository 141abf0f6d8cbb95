import { InputError } from "@slowvary/problem";
import { holdsDates, indexOfName, Missing, Styles, type TableHead } from "@slowvary/table";
import type { SplitSettings } from "./folds/options.js";
import { DATE_COLUMNS, periodColumns } from "./folds/time-axis.js";
import { assignRoles } from "./gather/roles.js";
import { Terms } from "./gather/terms.js";
import type { TableSettings } from "./options.js";

type Settings = TableSettings & { readonly split?: SplitSettings };

/** A function from a table's first rows to the columns that gathering may read, unless that is all. */
export function usedColumns(
  settings: Settings,
): ((head: TableHead) => readonly string[]) | undefined {
  if (!settings.features && settings.drop.length === 0) return undefined;
  return (head) => {
    try {
      return [...namedColumns(head, settings), ...timeColumns(head, settings)];
    } catch (error) {
      // Whether a name is wrong is for the gatherer to say, which knows the first file.
      if (error instanceof InputError) return head.columns;
      throw error;
    }
  };
}

function spelledAs({ columns }: TableHead, names: readonly (string | undefined)[]): string[] {
  return names.flatMap((name) =>
    name === undefined ? [] : (columns[indexOfName(columns, name)] ?? []),
  );
}

function namedColumns(head: TableHead, settings: Settings): string[] {
  const { target, by, weights, exposure, coordinates, features } = assignRoles(head, settings);
  const { time, group } = settings.split ?? {};
  return spelledAs(head, [
    target,
    by?.column,
    weights,
    exposure,
    time,
    group,
    ...(coordinates ?? []),
    ...features,
  ]);
}

/** Those that the folds or the calendar may take for dates, perhaps going by another file. */
function timeColumns(head: TableHead, settings: Settings): string[] {
  const missing = new Missing(settings.missing);
  const dated = head.columns.filter((name, c) => {
    const cells = head.sample.map((row) => row[c]);
    return (
      cells.every((cell) => cell === null) ||
      [cells, cells.slice(0, 200)].some((own) => holdsDates(name, own, missing))
    );
  });
  const periods =
    settings.split?.split === "forward"
      ? periodColumns(head, { missing, styles: new Styles(), terms: new Terms(), warnings: [] })
      : [];
  return [...dated, ...periods, ...spelledAs(head, DATE_COLUMNS)];
}
