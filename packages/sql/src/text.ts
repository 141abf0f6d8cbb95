// The pieces of SQL that both engines spell alike. No name or cell of the user's is ever among them:
// columns go by their positions, and cells as hexadecimal digits.

export const asDouble = (value: string): string => `CAST(${value} AS DOUBLE)`;
export const asText = (value: string): string => `CAST(${value} AS VARCHAR)`;
/** Whole numbers are the only ones that the engines and JavaScript print alike. */
export const wholeAsText = (value: string): string => asText(`TRY_CAST(${value} AS BIGINT)`);
export const NO_NUMBER = asDouble("NULL");
export const NO_TEXT = asText("NULL");

/** With an exponent, since both engines read 0.1 as a decimal. */
export function double(value: number): string {
  return value < 0 ? `(${value.toExponential()})` : value.toExponential();
}

/** A text's UTF-8 bytes, behind a letter, so that an empty one takes a place in a list too. */
export function hexOf(text: string): string {
  const bytes = new TextEncoder().encode(text);
  return `x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export const duckDbText = (text: string): string => `decode(from_hex('${hexOf(text).slice(1)}'))`;

/** A binary search: `piece(k)`, where k is how many of the ascending cuts are below the value. */
export function piecewise(
  value: string,
  cuts: readonly number[],
  piece: (k: number) => string,
): string {
  function among(low: number, high: number): string {
    if (low === high) return piece(low);
    const middle = (low + high) >> 1;
    const [below, above] = [among(low, middle), among(middle + 1, high)];
    return `CASE WHEN ${value} <= ${double(cuts[middle])} THEN ${below} ELSE ${above} END`;
  }
  return among(0, cuts.length);
}

/** From 0 to just below n, for negative values too. */
export function modulo(value: string, n: number): string {
  return `((${value}) - ${double(n)} * floor((${value}) / ${double(n)}))`;
}

/** Names each expression of a SELECT list, so that an outer query can use it without repeating it. */
export class Projection {
  private readonly names = new Map<string, string>();

  constructor(private readonly prefix: string) {}

  add(expression: string): string {
    if (!this.names.has(expression)) this.names.set(expression, this.prefix + this.names.size);
    return this.names.get(expression)!;
  }

  over(from: string): string {
    const list = [...this.names].map(([expression, name]) => `${expression} AS ${name}`);
    return `(SELECT ${list.join(", ")} FROM ${from}) AS ${this.prefix}`;
  }
}
