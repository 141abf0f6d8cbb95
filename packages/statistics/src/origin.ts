import { GRAPH_KINDS, printable, type Warning } from "@slowvary/problem";
import { isFile } from "@slowvary/table";
import { readTableOptions, TABLE_OPTIONS, type TableOptions } from "./options.js";

/** The name of the file that a pipe gives, which a command line calls "-". */
export const STANDARD_INPUT = "standard input";

/** What a fit was given, so that it can be repeated. Null stands for data that had no file name. */
export interface Origin {
  /** None for matrices, and for a query without a database file. */
  readonly files: readonly (string | null)[];
  /** By the library's name for it, the values of each option that the settings do not hold. */
  readonly options: Readonly<Record<string, readonly (string | null)[]>>;
}

const ABSOLUTE = /^([/\\]|[a-z]:[/\\]|[a-z][a-z\d+.-]+:\/\/)/i;

function pathOf(input: unknown): string | null {
  if (typeof input === "string") return input;
  return (isFile(input) && (input as { readonly name?: string }).name) || null;
}

/** A model is passed around, so an absolute path keeps only as much of its end as sets it apart. */
function publicName(path: string, all: readonly string[]): string {
  if (path === STANDARD_INPUT) return "-";
  if (!ABSOLUTE.test(path)) return path;
  const ending = (of: string, parts: number): string =>
    of.split(/[/\\]/).filter(Boolean).slice(-parts).join("/");
  const others = all.filter((other) => ending(other, Infinity) !== ending(path, Infinity));
  let parts = 1;
  while (others.some((other) => ending(other, parts) === ending(path, parts))) parts++;
  return ending(path, parts);
}

export function namesDuckDb(engine: unknown): boolean {
  return typeof engine === "string" && engine.trim().toLowerCase() === "duckdb";
}

/** A query or a URL may hold secrets, so all that is kept is that there was one. */
function sqlOrigin({ sql, engine }: Readonly<Record<string, unknown>>): Origin["options"] {
  return {
    ...(sql !== undefined && { sql: [null] }),
    ...(engine !== undefined && { engine: [namesDuckDb(engine) ? "duckdb" : null] }),
  };
}

/** Records a fit's files and options, and takes the absolute paths out of messages about them. */
export class OriginRecord {
  private readonly files: (string | null)[];
  /** The options that name a file, or hold what a file would. */
  private readonly fileOptions = new Map<string, string | null>();
  private readonly names: Map<string, string>;

  constructor(
    data: unknown,
    private readonly options: TableOptions,
  ) {
    const several = Array.isArray(data) && data.some((part) => pathOf(part) !== null);
    const isQuery = "sql" in options && options.sql !== undefined;
    this.files = (several ? data : isQuery && pathOf(data) === null ? [] : [data]).map(pathOf);
    const { graph, coordinateTable } = readTableOptions(options);
    const isKind =
      typeof graph === "string" &&
      (/^(knn|radius)=/.test(graph) || GRAPH_KINDS.some((kind) => kind === graph));
    if (graph !== undefined && !isKind) this.fileOptions.set("graph", pathOf(graph));
    if (coordinateTable !== undefined) this.fileOptions.set("coordinates", pathOf(coordinateTable));
    const paths = [...this.files, ...this.fileOptions.values()].filter((path) => path !== null);
    this.names = new Map(paths.map((path) => [path, publicName(path, paths)]));
  }

  /** With the table's options, and those of `more` that were given. */
  origin(more: readonly string[]): Origin {
    const given = this.options as Readonly<Record<string, unknown>>;
    const nameOf = (path: string | null): string | null => path && this.names.get(path)!;
    const valuesOf = (name: string): (string | null)[] => {
      if (!this.fileOptions.has(name)) return [given[name]].flat().map(String);
      const file = nameOf(this.fileOptions.get(name)!);
      // Without an extension, it could pass for a kind of graph.
      return [file && !/[./\\]/.test(file) ? `./${file}` : file];
    };
    const names = [...TABLE_OPTIONS, ...more].filter((name) => (given[name] ?? null) !== null);
    return {
      files: this.files.map(nameOf),
      options: {
        ...sqlOrigin(given),
        ...Object.fromEntries(names.map((name) => [name, valuesOf(name)])),
      },
    };
  }

  withoutPaths(warning: Warning): Warning {
    const message = [...this.names]
      .filter(([path]) => ABSOLUTE.test(path))
      .reduce(
        (text, [path, name]) => text.split(printable(path)).join(printable(name)),
        warning.message,
      );
    return { ...warning, message };
  }
}

/** Whether the data were matrices, which have neither files nor a query. */
export function isOfMatrices({ files, options }: Origin): boolean {
  return files.length === 0 && options.sql === undefined;
}
