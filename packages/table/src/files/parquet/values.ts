import type { SchemaElement } from "hyparquet";

export type Convert = (value: unknown) => unknown;

const POWERS = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const TICKS_A_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

/** The shortest decimal that is this 32-bit float: 0.1, and not 0.10000000149011612. */
export function decimalOfFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 6; digits <= 9; digits++) {
    // A quotient of two exact numbers is rounded rightly, and much faster than text.
    const scale = POWERS[digits - 1 - exponent];
    const decimal = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
  return value;
}

/** What makes a column's decoded values the ones that were written, if they are not yet. */
export function converterFor(element: SchemaElement): Convert | undefined {
  const { type, converted_type: converted, logical_type: logical } = element;
  // Whole numbers are exact as they stand, and may be labels.
  if (type === "FLOAT")
    return (value) =>
      Number.isInteger(value) && Math.abs(value as number) < 1e15
        ? value
        : decimalOfFloat(value as number);
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(\w+)/.exec(converted ?? "")?.[1];
  if (unit === undefined) return undefined;
  const ticks = TICKS_A_SECOND[unit as keyof typeof TICKS_A_SECOND];
  return (value) => new Date(1000 * Math.floor(Number(value) / ticks)).toISOString().slice(11, 19);
}

/** Whether a column holds whole decimals, as databases' identifiers are, too long for a number. */
export function isLongDecimal({ converted_type, scale, precision = 0 }: SchemaElement): boolean {
  return converted_type === "DECIMAL" && !scale && precision > 15;
}

/** Such a decimal, from its integer or its big-endian bytes. */
export function wholeOfDecimal(value: unknown): unknown {
  const whole =
    value instanceof Uint8Array
      ? BigInt.asIntN(
          8 * value.length,
          value.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n),
        )
      : (value as bigint);
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}
