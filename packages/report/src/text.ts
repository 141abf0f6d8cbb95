import { printable } from "@slowvary/problem";

const formats = new Map<string, Intl.NumberFormat>();

/** To so many significant digits, but with all of the whole part, and a true minus sign. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const extreme = size > 0 && (size < 1e-4 || size >= 1e9);
  const whole = !extreme && size >= 10 ** digits;
  const key = `${digits} ${extreme} ${whole}`;
  if (!formats.has(key)) {
    const precision = whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
    const notation = extreme ? "scientific" : "standard";
    formats.set(key, new Intl.NumberFormat("en-US", { ...precision, notation }));
  }
  return formats
    .get(key)!
    .format(value + 0)
    .replace("E", "e")
    .replaceAll("-", "−");
}

/** A format with enough digits to tell the values apart. */
export function distinguishing(values: readonly number[]): (value: number) => string {
  const distinct = new Set(values).size;
  const apart = (n: number): boolean =>
    new Set(values.map((value) => formatNumber(value, n))).size === distinct;
  const digits = [3, 4, 5, 6, 7, 8].find(apart) ?? 9;
  return (value) => formatNumber(value, digits);
}

export function capital(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

export function formatR2(r2: number): string {
  return r2.toFixed(3).replace("-0.000", "0.000").replace("-", "−");
}

/** Pixels at the pictures' font size. An estimate on the wide side, since Node cannot measure. */
export function textWidth(text: string): number {
  let width = 0;
  for (const letter of text) {
    if (letter >= "\u2e80" || "mwMW@%…".includes(letter)) width += 12;
    else if ("<>=+&#~^−".includes(letter)) width += 10.2;
    else if (" .,:;'|!iljI".includes(letter)) width += 3.8;
    else if ("frt()/-".includes(letter)) width += 5;
    else width += letter === letter.toLowerCase() ? 7.4 : 8.6;
  }
  return width;
}

/** On one line, and cut in the middle to fit, since long names often differ at the end. */
export function shorten(text: string, pixels = 300): string {
  const safe = printable(text);
  if (textWidth(safe) <= pixels) return safe;
  const letters = [...safe];
  for (let half = Math.min(letters.length >> 1, Math.ceil(pixels / 7)); ; half--) {
    const short = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
    if (half <= 1 || textWidth(short) <= pixels) return short;
  }
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}
