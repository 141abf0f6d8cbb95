import type { InputError } from "@slowvary/problem";
import { failure } from "./failure.js";

export interface TrinoEnvironment {
  readonly TRINO_USER?: string;
  readonly TRINO_PASSWORD?: string;
}

/** What is absent is empty. */
export interface Address {
  readonly server: string;
  readonly catalog: string;
  readonly schema: string;
  readonly user: string;
  readonly password: string;
}

/** Trino wants a user even when it checks no login. */
const DEFAULT_USER = "slowvary";

/** The URL is not quoted: where it is malformed, nobody can tell which part is the password. */
function malformed(): InputError {
  return failure(
    "Trino's URL must be http(s)://host:port/catalog/schema, " +
      "with any of @ / ? # % in a name or a password percent-encoded.",
  );
}

/** Null for anything but http(s). The parser's own error would hold the text. */
export function webUrl(text: string): URL | null {
  const url = URL.canParse(text) ? new URL(text) : null;
  return url && /^https?:$/.test(url.protocol) ? url : null;
}

export function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw malformed();
  }
}

/** A user or a password in the URL wins over the environment's. */
export function parseAddress(text: string, environment: TrinoEnvironment): Address {
  const url = webUrl(text);
  // A bare / ? or # in a password can leave a valid URL, with parts of it as the host and path.
  if (!url || url.search || url.hash || url.pathname.includes("@")) throw malformed();
  const [catalog = "", schema = "", ...rest] = url.pathname.replace(/^\/|\/$/g, "").split("/");
  if (rest.length > 0 || (schema && !catalog)) throw malformed();
  const address = {
    server: url.origin,
    catalog: decoded(catalog),
    schema: decoded(schema),
    user: decoded(url.username) || environment.TRINO_USER || DEFAULT_USER,
    password: decoded(url.password) || environment.TRINO_PASSWORD || "",
  };
  for (const part of ["user", "catalog", "schema"] as const) {
    if (/[^ -~\u00a0-\u00ff]/.test(address[part])) {
      throw failure(`Trino's ${part} goes in an HTTP header, which takes only printable Latin-1.`);
    }
  }
  return address;
}
