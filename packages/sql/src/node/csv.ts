import { InputError, printable } from "@slowvary/problem";
import type { GatherSettings } from "@slowvary/statistics";
import { Missing, NumberReader, textOf, type TableHead } from "@slowvary/table";
import type { Engine } from "../engine.js";
import { selectColumns } from "../selection.js";
import { Source, type Watch } from "../source.js";
import { asDouble, duckDbText } from "../text.js";

/** CSV files, DuckDB's arguments for them, and the first as our own reader sees it. */
export interface CsvFiles {
  readonly paths: readonly string[];
  readonly list: string;
  readonly head: TableHead;
  /** Of each of the head's columns. */
  readonly firstCells: readonly FirstCells[];
}

/** How far the first rows are trusted to show each column's type. */
interface Typing {
  /** From how many rows DuckDB judges the types, or -1 for all. */
  readonly judged: number;
  /** The types of numbers that it may choose. */
  readonly numbers: readonly string[];
  /** Whether it casts the numbers that it has read as text, but for words such as NA. */
  readonly casts: boolean;
}

/** The quickest first. A late cell of another type ends a query, and the next is tried. */
const TYPINGS: readonly Typing[] = [
  { judged: 4096, numbers: ["BIGINT", "DOUBLE"], casts: true },
  { judged: 4096, numbers: [], casts: true },
  { judged: -1, numbers: ["BIGINT", "DOUBLE"], casts: false },
];

/** With a leading zero it may be a code. */
const PLAIN_NUMBER = /^-?(?!0\d)(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?$/;

/** Reads with one typing after another, until no cell goes against it. */
export async function untilTyped<Result>(
  read: (typing: Typing) => Promise<Result>,
): Promise<Result> {
  for (const typing of TYPINGS.slice(0, -1)) {
    try {
      return await read(typing);
    } catch (error) {
      if (!(error instanceof InputError && error.message.startsWith("DuckDB: Conversion Error")))
        throw error;
    }
  }
  return read(TYPINGS.at(-1)!);
}

/** DuckDB reads as numbers only what our rules would read alike. The rest stays text, for those rules. */
export async function openCsv(
  engine: Engine,
  files: CsvFiles,
  typing: Typing,
  settings: GatherSettings,
  watch: Watch,
): Promise<Source> {
  const { paths, head, firstCells } = files;
  const open = (own: Typing): Promise<Source> =>
    Source.open(engine, queryOf(files, own), watch, head);
  const withoutFractions = {
    ...typing,
    numbers: typing.numbers.filter((type) => type !== "DOUBLE"),
  };
  let source = await open(settings.decimal === "comma" ? withoutFractions : typing);
  const { length } = source.columns;
  if (length < head.columns.length || (paths.length === 1 && length > head.columns.length))
    throw notPlain(paths[0]);

  const { labelled } = selectColumns(source, settings);
  // As fractions, the label 4.10 would be 4.1, and 1.000 among decimal commas would be 1.
  const losesText = source.columns.some(
    ({ name, type }, c) => type === "DOUBLE" && (labelled.has(name) || firstCells[c]?.isMisread),
  );
  if (losesText) source = await open(withoutFractions);

  const list = source.columns.map(({ name, holds }, c) => {
    const gaps = typing.casts && holds === "text" && !labelled.has(name) && firstCells[c]?.gaps;
    if (!gaps) return `c${c}`;
    return asDouble(`CASE WHEN c${c} NOT IN (${gaps.map(duckDbText).join(", ")}) THEN c${c} END`);
  });
  if (list.every((own, c) => own === `c${c}`)) return source;
  const columns = source.columns.map(({ name }) => name);
  const query = `SELECT ${list.join(", ")} FROM ${source.table}`;
  return Source.open(engine, query, watch, { ...head, columns });
}

function queryOf({ list, head }: CsvFiles, { judged, numbers }: Typing): string {
  // Any other spelling of a date stays text: DuckDB would guess whether the day is first.
  const types = [...numbers, "DATE", "TIMESTAMP", "VARCHAR"];
  return (
    `SELECT * FROM read_csv(${list}, header = true, skip = 0, delim = ${duckDbText(head.separator!)}, ` +
    // Without quotes in the first rows, it would guess that there are none.
    `quote = '"', escape = '"', comment = '', ` +
    `auto_type_candidates = ['${types.join("', '")}'], sample_size = ${judged}, ` +
    `dateformat = '%Y-%m-%d', timestampformat = '%Y-%m-%d %H:%M:%S')`
  );
}

interface FirstCells {
  /** Whether our rules give a plain number another value than DuckDB's. */
  readonly isMisread: boolean;
  /** If all are plain numbers or missing: the spellings of missing. */
  readonly gaps?: readonly string[];
}

export function firstCellsOf(head: TableHead, c: number, settings: GatherSettings): FirstCells {
  const missing = new Missing(settings.missing);
  const reader = new NumberReader(head, c, { missing, decimal: settings.decimal });
  const gaps = new Set(["NA"]);
  let [numbers, others] = [0, 0];
  for (const row of head.sample) {
    const text = textOf(row[c]);
    if (missing.inText(text)) gaps.add(text);
    else if (!PLAIN_NUMBER.test(text)) others++;
    else if ([NaN, +text].includes(reader.read(text))) numbers++;
    else return { isMisread: true };
  }
  const isCastable = numbers > 0 && others === 0 && settings.decimal !== "comma";
  return { isMisread: false, gaps: isCastable ? [...gaps] : undefined };
}

export function notPlain(path: string): InputError {
  return new InputError(
    `Through DuckDB, files must be all Parquet or all plain CSV in UTF-8, with a header and then only rows, which ${printable(path)} is not.`,
    {
      code: "unreadable-file",
      option: "engine",
      file: path,
      advice: "Leave out --engine, or read it in --sql.",
    },
  );
}
