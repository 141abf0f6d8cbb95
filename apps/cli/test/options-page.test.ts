import { readFileSync } from "node:fs";
import { flagOf, optionNames, optionOf } from "@slowvary/options";
import { expect, test } from "vitest";
import { createProgram } from "../src/program.js";

const page = readFileSync(new URL("../../../docs/options.md", import.meta.url), "utf8");

/** The rows of the page's tables of options, each under its heading. */
const rows = page.split(/^## /m).flatMap((section) => {
  const table = /^\| Option .*\n.*\n((?:\|.*\n)+)/m.exec(section)?.[1] ?? "";
  return Array.from(table.matchAll(/^\| `([\w-]+).*\| ([^|]*?) *\|$/gm), ([, name, lastCell]) => ({
    name,
    lastCell,
    heading: /^\w+/.exec(section)![0].toLowerCase(),
  }));
});

const written = (name) => (optionOf(name).group === "library" ? name : flagOf(name));

test("docs/options.md lists every option and every flag, and no other", () => {
  const flags = createProgram().commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(new Set(rows.map(({ name }) => name))).toEqual(
    new Set([...optionNames().map(written), ...flags]),
  );
});

test.each(optionNames())("%s is in its group there, with its default", (name) => {
  const { group, default: value } = optionOf(name);
  const { heading, lastCell } = rows.find((row) => row.name === written(name))!;
  expect(heading).toBe(group);
  if (value === undefined) return;
  const stated = lastCell.replace(/.*Default: (.*)\.$/, "$1").replace(/[`,]/g, "");
  expect(typeof value === "number" ? Number(stated) : stated).toBe(value);
});
