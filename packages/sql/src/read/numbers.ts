import { NumberReader } from "@slowvary/table";
import { asDouble, double } from "../text.js";
import type { Cells } from "./cells.js";

/** Texts that an engine can cast, with a decimal point, with a comma, and with neither. */
const SPELLINGS = [
  { mark: ".", pattern: "^ *[-+]?[0-9]*[.]?[0-9]+([eE][-+]?[0-9]{1,2})? *$" },
  { mark: ",", pattern: "^ *[-+]?[0-9]*,?[0-9]+ *$" },
  { mark: ".", pattern: "^ *[-+]?[0-9]+ *$" },
];

/** The name of a column as a number, or null where it is missing. With `booleans`, yes and no are 1 and 0. */
export function numberOf(cells: Cells, name: string, booleans = false): string {
  const { holds, value } = cells.source.column(name);
  const number =
    holds === "text" ? ofText(cells, name, booleans) : cells.source.dialect.withoutNaN(value);
  const tokens = cells.context.missing.numbers.filter(Number.isFinite).map(double);
  return cells.add(
    tokens.length > 0
      ? `CASE WHEN ${number} NOT IN (${tokens.join(", ")}) THEN ${number} END`
      : number,
  );
}

/** The engine casts the spelling on which it agrees with our reader most often, and never differs. */
function ofText(cells: Cells, name: string, booleans: boolean): string {
  const { head, context, source } = cells;
  const c = head.columns.indexOf(name);
  const reader = new NumberReader(head, c, context, booleans);
  const texts = head.sample.map((row) => row[c]).filter((cell) => typeof cell === "string");
  const scores = SPELLINGS.map(({ mark, pattern }) => {
    const test = new RegExp(pattern);
    const own = texts.filter((text) => test.test(text) && !context.missing.inNumbers(text));
    const agrees = (text: string): boolean =>
      [NaN, +text.replace(mark, ".")].includes(reader.read(text));
    const isAllowed =
      context.decimal === undefined || (context.decimal === "comma") === (mark === ",");
    return isAllowed && cells.reading(name, () => own.every(agrees)) ? own.length : -1;
  });
  // If only whole numbers are known, ours is the reader to say what 1.234 is.
  const { mark, pattern } = SPELLINGS[scores.lastIndexOf(Math.max(...scores))];
  const { value } = source.column(name);
  const isPlain = source.dialect.matches(value, pattern);
  const cast = asDouble(`trim(${mark === "," ? `replace(${value}, ',', '.')` : value})`);
  const lookedUp = cells.lookUp(name, `CASE WHEN NOT ${isPlain} THEN ${value} END`, (others) =>
    others.map((text) => reader.require(text)),
  );
  return `CASE WHEN ${isPlain} THEN ${cast} ELSE ${lookedUp} END`;
}
