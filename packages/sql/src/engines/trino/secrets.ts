function bytesOf(text: string): number[] {
  return [...new TextEncoder().encode(text)];
}

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, "0");
}

function utf8(text: string): string {
  return String.fromCharCode(...bytesOf(text));
}

function base64(text: string): string {
  return btoa(utf8(text)).replace(/=+$/, "");
}

/** Trino reads a login as Latin-1, and so refuses an "é" as trino-client's `BasicAuth` sends it. */
export function basicHeader(user: string, password: string): string {
  const login = `${user}:${password}`;
  return `Basic ${btoa(/[\u0100-\uffff]/.test(login) ? utf8(login) : login)}`;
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

/** The forms of the password in a header's value, if that is a Basic login. */
export function formsInHeader(value: string): string[] {
  const token = /^basic ([a-z\d+/]+)=*$/i.exec(value)?.[1];
  if (!token || token.length % 4 === 1) return [];
  const login = atob(token);
  const latin1 = login.slice(login.indexOf(":") + 1);
  if (!latin1) return [];
  const bytes = Uint8Array.from(latin1, (letter) => letter.charCodeAt(0));
  const readings = [latin1, new TextDecoder().decode(bytes)];
  return [token, ...readings, ...readings.map(base64)];
}

/** Masks the secrets in a text, since a gateway's error page may quote the request. */
export function hiding(secrets: readonly string[]): (text: string) => string {
  if (secrets.length === 0) return (text) => text;
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  const patterns = longestFirst.map((secret) => [...secret].map(spellings).join(""));
  const pattern = new RegExp(patterns.join("|"), "giu");
  return (text) => text.replace(pattern, "***");
}
