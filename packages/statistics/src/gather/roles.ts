import { orderAxes, parseGrouping, type Grouping } from "@slowvary/graphs";
import { InputError, quote } from "@slowvary/problem";
import { columnFor, findColumns, indexOfName, separateNames } from "@slowvary/table";
import type { TableHead } from "@slowvary/table";
import { calendarOwner } from "../calendar.js";
import type { TableSettings } from "../options.js";

type Named = Pick<TableHead, "name" | "columns">;

/** What each column is for. Names are spelled as in the first table. */
export interface Roles {
  readonly target: string;
  readonly by: Grouping | null;
  readonly weights?: string;
  readonly exposure?: string;
  readonly coordinates?: readonly string[];
  readonly features: readonly string[];
  /** All the columns but the target, the weights and those that are dropped. */
  readonly undropped: readonly string[];
  /** The features that the user asked for by name. */
  readonly named: ReadonlySet<string>;
  readonly categorical: ReadonlySet<string>;
}

/** The columns behind --include, whose entries may be single levels such as "wind=north". Calendar terms have none. */
export function includedColumns(table: Named, include: readonly string[]): string[] {
  const columnOfLevel = (entry: string): string | undefined =>
    table.columns.find(
      (name) => indexOfName([`${name}=`], entry.trim().slice(0, name.length + 1)) === 0,
    );
  const isCalendarTerm = (entry: string): boolean =>
    indexOfName(table.columns, entry) < 0 &&
    !columnOfLevel(entry) &&
    indexOfName(table.columns, calendarOwner(entry) ?? entry) >= 0;
  return separateNames(include, table.columns)
    .filter((entry) => !isCalendarTerm(entry))
    .map(
      (entry) =>
        table.columns[indexOfName(table.columns, entry)] ??
        columnOfLevel(entry) ??
        table.columns[columnFor(table, entry, "include")],
    );
}

export function assignRoles(table: Named, settings: TableSettings): Roles {
  const find = (name: string, option: string): string =>
    table.columns[columnFor(table, name, option)];
  if (settings.target === undefined) {
    throw new InputError("Name the column to predict with --target.", {
      code: "missing-option",
      option: "target",
    });
  }
  const target = find(settings.target, "target");
  const by = settings.by === undefined ? null : parseGrouping(settings.by, table);
  const weights = settings.weights && find(settings.weights, "weights");
  const exposure = settings.exposure && find(settings.exposure, "exposure");
  const axes = settings.coordinateColumns?.map((name) => find(name, "coordinates"));
  const coordinates = axes && orderAxes(axes);
  const chosen = settings.features && findColumns(table, settings.features, "features");
  const dropped = new Set(findColumns(table, settings.drop, "drop"));
  const included = includedColumns(table, settings.include);
  const categorical = new Set(findColumns(table, settings.categorical, "categorical"));

  const named = new Set([...(chosen ?? []), ...included]);
  if (named.has(target) || by?.column === target) {
    const role = named.has(target) ? "a feature" : "the column for --by";
    throw new InputError(`${quote(target)} is the target, so it cannot also be ${role}.`, {
      code: "conflicting-options",
      option: named.has(target) ? "features" : "by",
      column: target,
    });
  }
  const conflict = included.find((name) => dropped.has(name));
  if (conflict) {
    throw new InputError(
      `${quote(conflict)} is in both --include and --drop; remove it from one.`,
      { code: "conflicting-options", option: "include", column: conflict },
    );
  }

  const taken = new Set([target, by?.column, weights, exposure, ...(coordinates ?? [])]);
  const candidates = chosen
    ? [...named]
    : table.columns.filter((name) => named.has(name) || !taken.has(name));
  const features = candidates.filter((name) => !dropped.has(name));
  const undropped = table.columns.filter(
    (name) => !dropped.has(name) && name !== target && name !== weights,
  );
  return { target, by, weights, exposure, coordinates, features, undropped, named, categorical };
}
