import { InputError, quote, quoteList } from "@slowvary/problem";
import { nameOf } from "./table.js";

interface Named {
  readonly name?: string;
  readonly columns: readonly string[];
}

/** A name without its letter case and stray spaces. */
export function looseName(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** The index of a name, or −1. An exact match wins, so "x" and "X" can be two columns. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name.trim());
  if (exact >= 0) return exact;
  const wanted = looseName(name);
  const matches = names.filter((candidate) => looseName(candidate) === wanted);
  if (matches.length > 1) {
    throw new InputError(
      `${quote(name)} could be any of ${quoteList(matches)}; write it exactly.`,
      { code: "unknown-name" },
    );
  }
  return matches.length === 1 ? names.indexOf(matches[0]) : -1;
}

/** The index of a column that must exist. `purpose` completes "There is no column X …". */
export function findColumn(table: Named, name: string, purpose: string, option?: string): number {
  const index = indexOfName(table.columns, name);
  if (index >= 0) return index;
  throw new InputError(
    `There is no column ${quote(name)} ${purpose} in ${nameOf(table)}. ` +
      `The columns are ${quoteList(table.columns, 30)}.`,
    { code: "unknown-name", option, file: table.name, column: name },
  );
}

/** The index of the column that an option names. */
export function columnFor(table: Named, name: string, option: string): number {
  return findColumn(table, name, `for --${option}`, option);
}

/** Separates entries at their commas, except for those that are a name as they stand. */
export function separateNames(entries: readonly string[], names: readonly string[]): string[] {
  return entries.flatMap((entry) =>
    indexOfName(names, entry) >= 0 ? [entry] : entry.split(",").filter((part) => part.trim()),
  );
}

/** The columns that a list option names, spelled as in the table, each once. */
export function findColumns(table: Named, entries: readonly string[], option: string): string[] {
  const found = separateNames(entries, table.columns).map(
    (name) => table.columns[columnFor(table, name, option)],
  );
  return [...new Set(found)];
}

/** `name`, or else the first of "name (2)", "name (3)", … that is free. */
export function freeName(name: string, taken: ReadonlySet<string>): string {
  let candidate = name;
  for (let k = 2; taken.has(candidate); k++) candidate = `${name} (${k})`;
  return candidate;
}

/** Trimmed names, with blank and repeated ones made distinct. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  // Each name's count goes on from where it was, or a wide header of one name would take minutes.
  const counts = new Map<string, number>();
  return names.map((written, c) => {
    const name = written.normalize().trim() || `column ${c + 1}`;
    let free = name;
    let count = counts.get(name) ?? 1;
    while (taken.has(free)) free = `${name} (${++count})`;
    counts.set(name, count);
    taken.add(free);
    return free;
  });
}
