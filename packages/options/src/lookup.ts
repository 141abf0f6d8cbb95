import { checkOptionNames } from "@slowvary/problem";
import type { Call, Option } from "./option.js";
import { OPTIONS } from "./table.js";

type Table = typeof OPTIONS;
export type OptionName = keyof Table;

/** Each option's checked value, or its default. */
export type Checked = {
  readonly [Name in OptionName]:
    | ReturnType<Table[Name]["type"]["check"]>
    | (Table[Name] extends { readonly default: unknown } ? never : undefined);
};

export function optionOf(name: OptionName): Option {
  return OPTIONS[name];
}

/** In the table's order. */
export function optionNames(test: (option: Option) => boolean = () => true): OptionName[] {
  return (Object.keys(OPTIONS) as OptionName[]).filter((name) => test(OPTIONS[name]));
}

/** "--time-limit" for "timeLimit". */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

/** The line of help, with the default. */
export function helpOf(name: OptionName): string {
  const { help, default: value, otherwise = value } = optionOf(name);
  return otherwise === undefined ? help : `${help} (default: ${otherwise})`;
}

/** Refuses a name that the call does not take, and a value that is not of its type. */
export function readOptions(call: Call, options: unknown): Checked {
  checkOptionNames(
    options,
    optionNames(({ calls }) => calls.includes(call)),
  );
  const entries = optionNames().map((name) => {
    const { type, nullable, default: preset } = optionOf(name);
    const value = (options as Readonly<Record<string, unknown>>)[name];
    const leftOut = value === undefined || (value === null && nullable);
    return [name, leftOut ? preset : type.check(name, value)];
  });
  return Object.fromEntries(entries) as Checked;
}
