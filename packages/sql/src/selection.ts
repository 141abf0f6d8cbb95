import { assignRoles, DATE_COLUMNS, type GatherSettings } from "@slowvary/statistics";
import { columnFor, looseName } from "@slowvary/table";
import type { Selection } from "./sample.js";
import type { Source, SourceColumn } from "./source.js";

/** Text is not looked at unless it is used, so only its name can show that it may order the rows. */
const NAMED_LIKE_TIME = /date|time|day|week|month|quarter|year|period/i;

/** The columns that the options use, and those that the folds or the calendar may take for dates. */
export function selectColumns(source: Source, settings: GatherSettings): Selection {
  const head = { columns: source.columns.map(({ name }) => name) };
  const { target, by, weights, exposure, coordinates, features, categorical } = assignRoles(
    head,
    settings,
  );
  const [time, group] = (["time", "group"] as const).map((option) => {
    const name = settings.split?.[option];
    return name === undefined ? undefined : source.columns[columnFor(head, name, option)];
  });
  const used = new Set([
    target,
    by?.column,
    weights,
    exposure,
    time?.name,
    group?.name,
    ...(coordinates ?? []),
    ...features,
  ]);
  const wantsDates = settings.split !== undefined || settings.needs?.learning !== undefined;
  const mayBeTime = ({ name, holds }: SourceColumn): boolean =>
    holds === "moment" || NAMED_LIKE_TIME.test(name) || DATE_COLUMNS.includes(looseName(name));
  return {
    columns: source.columns.filter(
      (column) => used.has(column.name) || (wantsDates && mayBeTime(column)),
    ),
    target: source.column(target),
    labelled: new Set([
      ...categorical,
      ...(by && !by.bins ? [by.column] : []),
      ...(group ? [group.name] : []),
    ]),
    group,
    isBinned: by?.bins !== undefined,
    seed: settings.split?.seed ?? settings.needs?.seed ?? 0,
  };
}
