export const DECIMALS = ["point", "comma"] as const;
export type Decimal = (typeof DECIMALS)[number];

const [PLUS, COMMA, MINUS, POINT, ZERO, NINE] = [43, 44, 45, 46, 48, 57];
const POWERS = Float64Array.from({ length: 16 }, (_, k) => Number(`1e${k}`));

/** The character code of a decimal mark, for `parsePlain`. With none, only whole numbers pass. */
export function markOf(decimal: Decimal | undefined): number {
  return decimal === "point" ? POINT : decimal === "comma" ? COMMA : -1;
}

/** The fast path, for a number as programs write it. NaN means "try `parseNumber`". */
export function parsePlain(text: string, mark: number): number {
  const first = text.charCodeAt(0);
  const start = first === MINUS || first === PLUS ? 1 : 0;
  if (text.length - start > 16) return mark === POINT ? parseLong(text) : NaN;
  let whole = 0;
  let markAt = -1;
  for (let k = start; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code >= ZERO && code <= NINE) whole = whole * 10 + (code - ZERO);
    else if (code === mark && markAt < 0) markAt = k;
    else return mark === POINT ? parseLong(text) : NaN;
  }
  const digits = text.length - start - (markAt < 0 ? 0 : 1);
  if (digits === 0 || digits > 15) return NaN;
  // Both operands are exact, so the quotient is correctly rounded.
  const value = markAt < 0 ? whole : whole / POWERS[text.length - 1 - markAt];
  return first === MINUS ? -value : value;
}

/** Many digits, an exponent or padding. `Number` alone would also take "" and "0x1F". */
function parseLong(text: string): number {
  const value = Number(text);
  const suspect = Number.isInteger(value) && !/^\s*[-+.\d][-+.\deE]*\s*$/.test(text);
  return suspect ? NaN : value;
}

const SHAPES: Record<Decimal, RegExp> = {
  // The second kind of grouping is the Indian one: 12,34,567.
  point: /^(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e[-+]?\d+)?$/i,
  comma: /^(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?(e[-+]?\d+)?$/i,
};

/** No number has a colon, a raised or lowered digit, or any letter but the exponent's. */
const FOREIGN = /[a-df-zA-DF-Z:²³¹⁰-₟]/;

/** A number as people and spreadsheets write it: 1,234.5, (12), 12-, −3, $4 or 5%. Else NaN. */
export function parseNumber(written: string, decimal: Decimal): number {
  if (written.length > 400 || FOREIGN.test(written) || !/[\d０-９]/.test(written)) return NaN;
  const text = written
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .replace(/^[\s\0]+|[\s\0]+$/g, "")
    .replace(/^([-+(]?)\p{Sc} ?| ?\p{Sc}(?=[-)]?$)/u, "$1");
  const percent = text.endsWith("%");
  const signed = percent ? text.slice(0, -1).trimEnd() : text;
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(signed);
  const body = negative ? (negative[1] ?? negative[2] ?? negative[3]) : signed.replace(/^\+/, "");
  if (!SHAPES[decimal].test(body)) return NaN;
  const plain =
    decimal === "point" ? body.replace(/[, ']/g, "") : body.replace(/[. ']/g, "").replace(",", ".");
  return ((negative ? -1 : 1) * Number(plain)) / (percent ? 100 : 1);
}

/** Whether a cell is a number under either decimal mark. */
export function looksNumeric(cell: unknown): boolean {
  if (typeof cell !== "string") return typeof cell === "number" || typeof cell === "bigint";
  return (
    Number.isFinite(parsePlain(cell, POINT)) ||
    DECIMALS.some((decimal) => !Number.isNaN(parseNumber(cell, decimal)))
  );
}

/** The one decimal mark under which the text is a number, if there is just one. */
export function decimalShownBy(text: string): Decimal | undefined {
  if (!text.includes(".") && !text.includes(",")) return undefined;
  // The usual case, in which the point can group thousands only as in 12.345.
  if (/^-?\d{1,99}\.\d{1,99}$/.test(text))
    return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? undefined : "point";
  const fitting = DECIMALS.filter((decimal) => !Number.isNaN(parseNumber(text, decimal)));
  return fitting.length === 1 ? fitting[0] : undefined;
}

const BOOLEANS = new Map([
  ["true", 1],
  ["yes", 1],
  ["false", 0],
  ["no", 0],
]);

/** 1 or 0 for true, false, yes and no in any letter case. */
export function parseBoolean(cell: unknown): number | undefined {
  if (typeof cell === "boolean") return cell ? 1 : 0;
  return typeof cell === "string" ? BOOLEANS.get(cell.trim().toLowerCase()) : undefined;
}
