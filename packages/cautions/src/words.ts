import { printable, quote } from "@slowvary/problem";

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

export function named(names: readonly string[]): string {
  return listed(names.map(quote));
}

/** A flag's value as it would be typed. */
export function typed(...names: readonly string[]): string {
  const text = printable(names.join(","));
  return /^[\p{L}\d_.,:=/-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Rounded down, so that nearly all is never 100%. */
export function percent(share: number): string {
  return `${Math.min(99, Math.floor(100 * share))}%`;
}
