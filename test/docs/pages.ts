import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { marked } from "marked";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const within = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);

export const packages = [...within("packages"), ...within("apps")].filter((folder) =>
  existsSync(join(root, folder, "package.json")),
);

export const pages = [
  "README.md",
  ...within("docs").filter((path) => path.endsWith(".md")),
  ...packages.map((folder) => `${folder}/README.md`),
];

/** A page's Markdown tokens of the given types, in order. */
export function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(join(root, page), "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}
