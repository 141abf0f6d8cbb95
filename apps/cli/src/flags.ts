import { flagOf, GROUPS, helpOf, METHOD_NAMES, METHOD_SUMMARIES } from "@slowvary/options";
import { optionNames, optionOf, type Call, type Syntax } from "@slowvary/options";
import type { InputError } from "@slowvary/problem";
import { Option } from "commander";

/** Text that is no number passes through, so that the library's message says what is allowed. */
function toNumber(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

const PARSERS: Record<
  Exclude<Syntax, "switch" | "toggle">,
  (text: string, earlier: unknown) => unknown
> = {
  text: (text) => text,
  number: toNumber,
  list: (text, earlier = []) => [...(earlier as string[]), text],
  grid: (text) => (text.includes(",") ? text.split(",").map(toNumber) : toNumber(text)),
};

/** A flag for each option that the call takes. The library applies the defaults. */
export function flagsOf(call: Call): Option[] {
  return optionNames(({ calls }) => calls.includes(call)).flatMap((name) => {
    const { group, type, argument } = optionOf(name);
    const heading = GROUPS[group];
    if (!heading || !type.syntax) return [];
    if (type.syntax === "switch" || type.syntax === "toggle") {
      const on = new Option(flagOf(name), helpOf(name)).helpGroup(heading);
      const off = new Option(flagOf(name).replace("--", "--no-"), "do not").helpGroup(heading);
      return type.syntax === "toggle" ? [on, off] : on;
    }
    const flag = new Option(`${flagOf(name)} <${argument}>`, helpOf(name));
    return flag.argParser(PARSERS[type.syntax]).helpGroup(heading);
  });
}

export function methodsHelp(): string {
  const width = Math.max(...METHOD_NAMES.map(({ length }) => length));
  const lines = METHOD_NAMES.map((name) => `  ${name.padEnd(width)}  ${METHOD_SUMMARIES[name]}`);
  return `\nMethods:\n${lines.join("\n")}`;
}

/** The message of a "bad-option" starts with the option's name, in whose place this puts its flag. */
export function messageOf({ code, option, message }: InputError): string {
  const name = optionNames().find((known) => known === option);
  return code === "bad-option" && name && message.startsWith(`${name} `)
    ? flagOf(name) + message.slice(name.length)
    : message;
}
