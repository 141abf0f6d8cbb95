function bytesOf(text: string): number[] {
  return [...new TextEncoder().encode(text)];
}

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, "0");
}

function base64(text: string): string {
  return btoa(String.fromCharCode(...bytesOf(text))).replace(/=+$/, "");
}

/** A pattern for one character: as it is, or as a URL, JSON or HTML would write it. */
function spellings(letter: string): string {
  const plain = `\\u{${hex(letter.codePointAt(0)!, 1)}}`;
  const percent = bytesOf(letter).map((byte) => `%${hex(byte, 2)}`);
  const json = letter.split("").map((unit) => `\\\\u${hex(unit.charCodeAt(0), 4)}`);
  const escaped = /[a-z\d]/i.test(letter) ? [] : [`\\\\${plain}`, "&#?\\w+;"];
  const space = letter === " " ? ["\\+"] : [];
  return `(?:${[percent.join(""), json.join(""), ...escaped, ...space, plain].join("|")})`;
}

/** The forms in which a password travels. */
export function formsOf(user: string, password: string): string[] {
  return password ? [password, base64(password), base64(`${user}:${password}`)] : [];
}

/** Masks the secrets in a text, since a gateway's error page may quote the request. */
export function hiding(secrets: readonly string[]): (text: string) => string {
  if (secrets.length === 0) return (text) => text;
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  const patterns = longestFirst.map((secret) => [...secret].map(spellings).join(""));
  const pattern = new RegExp(patterns.join("|"), "giu");
  return (text) => text.replace(pattern, "***");
}
